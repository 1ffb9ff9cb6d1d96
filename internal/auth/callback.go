package auth

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// Answers that are not to this sign-in. The wait goes on after either.
var (
	ErrNotAnAnswer = errors.New("that address holds no code; paste the whole address that the browser ended on")
	ErrWrongState  = errors.New("that answer's state is missing or belongs to another sign-in; use the link that this command printed")
)

// ErrDenied reports that the authorization service gave no code.
var ErrDenied = errors.New("access was not granted")

// CodeFrom takes the authorization code from the address that the browser was
// sent back to, as it arrives at the listener or as a person pastes it.
func CodeFrom(address, state string) (string, error) {
	address = strings.Trim(address, " \t\r\n\"'<>\uFEFF")
	address, _, _ = strings.Cut(address, "#")
	if _, rest, found := strings.Cut(address, "?"); found {
		address = rest
	}
	query, _ := url.ParseQuery(address) // Whatever did parse is enough.
	code, refusal := query.Get("code"), query.Get("error")
	switch {
	case code == "" && refusal == "":
		return "", ErrNotAnAnswer
	case subtle.ConstantTimeCompare([]byte(query.Get("state")), []byte(state)) != 1:
		return "", ErrWrongState
	case refusal != "":
		return "", fmt.Errorf("%w: %q", ErrDenied, strings.TrimSuffix(refusal+": "+query.Get("error_description"), ": "))
	}
	return code, nil
}
