package client

import (
	"cmp"
	"net/http"
	"regexp"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"
)

const (
	// minLimitWait keeps a server that says "0" from being hammered.
	minLimitWait = 250 * time.Millisecond
	maxLimitWait = 31 * 24 * time.Hour
)

// window is what remains of a rate limit.
type window struct {
	left int
	ends time.Time
}

// windowOf reads the classic headers, which count the calls used, or those of
// SmartThings, which count the calls left.
func windowOf(header http.Header) (window, bool) {
	ends := time.Now().Add(untilReset(header))
	if left, err := strconv.Atoi(header.Get("X-RateLimit-Remaining")); err == nil {
		return window{left, ends}, true
	}
	limit, limitErr := strconv.Atoi(header.Get("X-RateLimit-Limit"))
	used, usedErr := strconv.Atoi(header.Get("X-RateLimit-Current"))
	return window{limit - used, ends}, limitErr == nil && usedErr == nil
}

// untilReset takes X-RateLimit-Reset as milliseconds. It is also documented as
// seconds; if so, the wait is too short and the 429 that follows corrects it.
func untilReset(header http.Header) time.Duration {
	return cmp.Or(
		durationOf(header.Get("X-RateLimit-TTL"), time.Second),
		durationOf(header.Get("X-RateLimit-Reset"), time.Millisecond),
	)
}

var retryInMillis = regexp.MustCompile(`(?i)retry in (\d+) millis`)

// waitAskedBy is how long a 429 says to wait, or the next delay if it does not say.
func waitAskedBy(reply *Response, delays backoff.BackOff) time.Duration {
	var inBody time.Duration
	if match := retryInMillis.FindStringSubmatch(reply.Text); match != nil {
		inBody = durationOf(match[1], time.Millisecond)
	}
	if asked := cmp.Or(inBody, retryAfter(reply.Header), untilReset(reply.Header)); asked >= minLimitWait {
		return asked
	}
	return max(delays.NextBackOff(), minLimitWait)
}

func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if at, err := http.ParseTime(value); err == nil {
		return max(time.Until(at), 0)
	}
	return durationOf(value, time.Second)
}

func durationOf(count string, unit time.Duration) time.Duration {
	if n, err := strconv.ParseFloat(count, 64); err == nil && n > 0 {
		return time.Duration(min(n*float64(unit), float64(maxLimitWait)))
	}
	return 0
}
