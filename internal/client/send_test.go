package client_test

import (
	"compress/gzip"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestTheTokenStaysWithItsHosts(t *testing.T) {
	serving(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/redirect" {
			http.Redirect(w, r, "http://other.test/", http.StatusTemporaryRedirect)
		}
	}, func(b testbed.Bed) {
		b.Serve(b.T, "other.test:80", func(http.ResponseWriter, *http.Request) { b.T.Error("the other host was called") })
		_, err := b.App().Do(b.T.Context(), get("/redirect"))
		testbed.Fails(b.T, err, "refused to send the token to http://other.test")
		for _, link := range []string{"http://other.test/2", "//other.test/2"} {
			err = b.App().Pages(b.T.Context(), get("/list"), func(*client.Response) (string, error) { return link, nil })
			testbed.Fails(b.T, err, "next page", "refused")
		}
		_, err = b.Client().Resolve(b.T.Context(), client.Target{EndpointURI: "http://other.test/apps/api/1"})
		testbed.Fails(b.T, err, "refused", "provider alias")
	})
}

func TestAWriteFollowsOnlyARedirectThatPromisesItDidNotRun(t *testing.T) {
	serving(t, func(w http.ResponseWriter, r *http.Request) {
		if status, err := strconv.Atoi(r.URL.Path[1:]); err == nil {
			w.Header().Set("Location", r.FormValue("to"))
			w.WriteHeader(status)
		}
	}, func(b testbed.Bed) {
		write := func(status, to string) error {
			_, err := b.App().Do(b.T.Context(), client.Request{Method: http.MethodGet, Path: "/" + status, Query: url.Values{"to": {to}}, Role: client.Write})
			return err
		}
		testbed.Equal(b.T, "a 302 may have run", client.MayHaveRun(write("302", "final")), true)
		testbed.Fails(b.T, write("307", "../another/final"), "another home")
		testbed.Equal(b.T, "calls", testbed.Count(b.Calls(), "GET /final"), 0)
		testbed.Must(b.T, write("307", "final"))
		testbed.Equal(b.T, "calls", testbed.Count(b.Calls(), "GET /final"), 1)
	})
}

func TestAHubsOwnCertificateAndNoStepDownToHTTP(t *testing.T) {
	plain := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the token went over http") }))
	defer plain.Close()
	hub := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/down" {
			http.Redirect(w, r, plain.URL, http.StatusFound)
		}
	}))
	hub.Config.ErrorLog = log.New(io.Discard, "", 0)
	hub.StartTLS()
	defer hub.Close()
	call := func(s client.Settings, path string) error {
		s.APIURL, s.EndpointURI, s.AccessToken, s.CredentialsFile = plain.URL, hub.URL, "a-token", "/nonexistent"
		c, err := client.New(s)
		testbed.Must(t, err)
		app, err := c.Resolve(t.Context(), client.Target{})
		testbed.Must(t, err)
		_, err = app.Do(t.Context(), get(path))
		return err
	}
	own := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: hub.Certificate().Raw}))
	testbed.Fails(t, call(client.Settings{}, "/"), "ca_certificate")
	testbed.Must(t, call(client.Settings{CACertificate: own}, "/"))
	testbed.Must(t, call(client.Settings{InsecureSkipVerify: true}, "/"))
	testbed.Fails(t, call(client.Settings{CACertificate: own}, "/down"), "from https down to")
}

func TestOversizedRepliesAreRefusedWithoutARetry(t *testing.T) {
	testbed.Run(t, simulator.Options{}, func(b testbed.Bed) {
		calls := 0
		b.Serve(b.T, "app.test:80", func(w http.ResponseWriter, r *http.Request) {
			calls++
			var out io.Writer = w
			if r.URL.Path == "/bomb" {
				w.Header().Set("Content-Encoding", "gzip")
				out = gzip.NewWriter(w)
			}
			for chunk, size := make([]byte, 1<<20), 0; size < 40 || r.URL.Path == "/bomb"; size++ {
				if _, err := out.Write(chunk); err != nil {
					return
				}
			}
		})
		for _, path := range []string{"/large", "/bomb"} {
			_, err := b.App(func(s *client.Settings) { s.EndpointURI = "http://app.test" }).Do(b.T.Context(), get(path))
			testbed.Fails(b.T, err, "larger than 32 MiB")
		}
		testbed.Equal(b.T, "calls", calls, 2)
	})
}

func TestEndlessPagesAreRefused(t *testing.T) {
	serving(t, answerOK, func(b testbed.Bed) {
		page := 0
		for words, next := range map[string]func() int{"loop": func() int { page++; return page % 3 }, "more than 1000 pages": func() int { page++; return page }} {
			err := b.App().Pages(b.T.Context(), get("/list"), func(*client.Response) (string, error) { return fmt.Sprint("/list?page=", next()), nil })
			testbed.Fails(b.T, err, words)
		}
		testbed.Equal(b.T, "calls", testbed.Count(b.Calls(), "GET /list"), 1004)
	})
}

func TestCharsetsAndByteOrderMarksAreHonoured(t *testing.T) {
	for body, contentType := range map[string]string{
		"caf\xe9": "text/plain; charset=ISO-8859-1", "\xef\xbb\xbfcafé": "application/json; charset=latin1",
		"\xff\xfec\x00a\x00f\x00\xe9\x00": "application/json", "café": "text/html; charset=nonsense",
	} {
		serving(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", contentType)
			fmt.Fprint(w, body)
		}, func(b testbed.Bed) {
			reply, err := b.App().Do(b.T.Context(), get("/x"))
			testbed.Must(b.T, err)
			testbed.Equal(b.T, "text", reply.Text, "café")
		})
	}
}

func refuseWith(t *testing.T, body, token string) (message string) {
	testbed.Run(t, simulator.Options{}, func(b testbed.Bed) {
		b.Serve(b.T, "app.test:80", func(w http.ResponseWriter, _ *http.Request) { http.Error(w, body, http.StatusBadRequest) })
		_, err := b.App(func(s *client.Settings) { s.EndpointURI, s.AccessToken = "http://app.test", token }).Do(b.T.Context(), get("/x"))
		message = err.Error()
	})
	return message
}

func TestErrorsGiveTheServersOwnWords(t *testing.T) {
	for body, want := range map[string]string{
		`{"error":true,"type":"SmartAppException","message":"No such lock"}`:                            "SmartAppException: No such lock",
		`{"error":"invalid_token","error_description":"a/token+1"}`:                                     "invalid_token: [redacted]",
		`{"error":{"code":"Bad","message":"Malformed.","details":[{"message":"at most 30000"}]}}`:       "Bad: Malformed: at most 30000",
		`{"msg":"No a\/token\u002b1"}`:                                                                  "No [redacted]",
		`{"type":"odd","why":"x"}`:                                                                      `{"type":"odd","why":"x"}`,
		`<oauth><error>invalid_token</error></oauth>`:                                                   "invalid_token",
		`<html><title>x</title><style>p{}</style><p>Cannot GET ?access_token=a%2Ftoken%2B1 &amp; so on`: "Cannot GET ?access_token=[redacted] & so on",
		strings.Repeat("x", 396) + "a/token+1":                                                          strings.Repeat("x", 396) + "[red...",
	} {
		testbed.Equal(t, "error", refuseWith(t, body, "a/token+1"), "GET /x answered 400 Bad Request: "+want)
	}
}

func FuzzErrorBody(f *testing.F) {
	f.Add(`{"error":{"details":[{"message":"`, `"}]}}`)
	f.Add("<html><b>", "</b>")
	f.Fuzz(func(t *testing.T, before, after string) {
		const token = "marker-TOKEN-5143"
		message := refuseWith(t, before+token+after, token)
		if testbed.Hides(t, message, token); len(message) > 500 {
			t.Errorf("the message has %d bytes", len(message))
		}
	})
}

func TestAReplyThatIsNoListIsNeverAnEmptyOne(t *testing.T) {
	serving(t, answerOK, func(b testbed.Bed) {
		_, err := client.Items[string](b.T.Context(), b.App(), get("/rooms"))
		testbed.Fails(b.T, err, "not a list of items")
	})
}
