package client

import (
	"fmt"
	"io"
	"mime"
	"net/http"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxReplyBytes = 32 << 20

var errTooLarge = fmt.Errorf("the reply is larger than %d MiB; ask for less, with a narrower path or query", maxReplyBytes>>20)

// readText reads a body as UTF-8. A byte-order mark wins over the declared charset.
func readText(reply *http.Response) (string, error) {
	if reply.ContentLength > maxReplyBytes {
		return "", errTooLarge
	}
	raw, err := io.ReadAll(io.LimitReader(reply.Body, maxReplyBytes+1))
	if err != nil {
		return "", err
	}
	if len(raw) > maxReplyBytes {
		return "", errTooLarge
	}
	charset := unicode.UTF8
	if _, parameters, err := mime.ParseMediaType(reply.Header.Get("Content-Type")); err == nil {
		if declared, err := htmlindex.Get(parameters["charset"]); err == nil {
			charset = declared
		}
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(charset.NewDecoder()), raw)
	return string(text), err
}
