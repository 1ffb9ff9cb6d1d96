package document

import (
	"encoding/json"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// precision is Terraform's. With any other, 21.3 from a reply would not equal
// 21.3 from a configuration.
const precision = 512

// The exponent is short because 1e999999999 takes a gigabyte to print.
var numberPattern = regexp.MustCompile(`^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d{1,4}))?$`)

// decimal is a number in a form that can be compared with ==.
type decimal struct {
	negative bool
	digits   string
	exponent int
}

func parseDecimal(text string) (decimal, bool) {
	parts := numberPattern.FindStringSubmatch(text)
	if parts == nil {
		return decimal{}, false
	}
	padded := strings.TrimLeft(parts[2]+parts[3], "0")
	digits := strings.TrimRight(padded, "0")
	if digits == "" {
		return decimal{}, true
	}
	exponent, _ := strconv.Atoi(parts[4]) // An absent exponent is 0.
	return decimal{parts[1] == "-", digits, exponent - len(parts[3]) + len(padded) - len(digits)}, true
}

func sameNumber(a, b string) bool {
	if a == b {
		return true
	}
	x, okX := parseDecimal(a)
	y, okY := parseDecimal(b)
	return okX && okY && x == y
}

// ToFloat converts a number for Terraform. It reports false for one with more
// digits or a larger exponent than is safe to hand over.
func ToFloat(number json.Number) (*big.Float, bool) {
	if len(number) > precision || !numberPattern.MatchString(string(number)) {
		return nil, false
	}
	float, _, err := big.ParseFloat(string(number), 10, precision, big.ToNearestEven)
	return float, err == nil
}

// FromFloat writes one of Terraform's numbers in full, with no exponent.
func FromFloat(float *big.Float) json.Number {
	if whole, accuracy := float.Int64(); accuracy == big.Exact {
		return json.Number(strconv.FormatInt(whole, 10))
	}
	return json.Number(new(big.Float).SetPrec(precision).Set(float).Text('f', -1))
}
