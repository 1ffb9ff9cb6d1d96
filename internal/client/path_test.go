package client_test

import (
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/testbed"
)

func TestMain(m *testing.M) {
	testbed.SeedProperties()
	os.Exit(m.Run())
}

func TestPathsAreTakenAsAlreadyEncoded(t *testing.T) {
	for text, want := range map[string]string{
		"switches": "/switches", " /switches \n": "/switches", "/switches/": "/switches", "/": "/", "/a%2Fb/1,2": "/a%2Fb/1,2", "/Living room/é": "/Living%20room/%C3%A9",
		"/100%": "/100%25", "/a:b@c+d": "/a:b@c+d", `/{"hue":1}`: "/%7B%22hue%22:1%7D", "/a/...": "/a/...", "/€": "/%E2%82%AC",
	} {
		path, _, err := client.ParsePath(text)
		testbed.Must(t, err)
		testbed.Equal(t, text, path, want)
	}
	for text, words := range map[string]string{
		"/a/../b": "segment", "/a/%2e%2E": "segment", "./a": "segment", "/..;/a": "segment", "http://hub/a": "scheme", "//hub/a": "host", "/a//b": "empty", "/a#b": "%23",
	} {
		_, _, err := client.ParsePath(text)
		testbed.Fails(t, err, words)
	}
}

func TestAnyTextArrivesAsExactlyOneSegment(t *testing.T) {
	texts := rapid.OneOf(rapid.String(), rapid.StringMatching(`[./%2eEfF?#;{id} \\\n]{0,6}`))
	rapid.Check(t, func(r *rapid.T) {
		text := texts.Draw(r, "text")
		joined, err := client.JoinPath("first", text, "last")
		if refused := text == "" || text == "." || text == ".."; refused || err != nil {
			testbed.Equal(t, "refused", err != nil, refused)
			return
		}
		path, query, err := client.ParsePath(joined)
		if err != nil || len(query) > 0 {
			r.Fatalf("%q gave %v and %v", joined, query, err)
		}
		arrived := ""
		serving(t, func(_ http.ResponseWriter, request *http.Request) {
			if segments := strings.Split(request.URL.EscapedPath(), "/"); len(segments) == 4 {
				arrived, _ = url.PathUnescape(segments[2])
			}
		}, func(b testbed.Bed) {
			_, err := b.App().Do(b.T.Context(), get(path))
			testbed.Must(b.T, err)
		})
		if arrived != text {
			r.Fatalf("%q arrived as %q", text, arrived)
		}
	})
}

func FuzzParsePath(f *testing.F) {
	for _, seed := range []string{"/a%2Fb/c,d?e=f", "a/../b", "/%2e", "é %zz"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		path, _, err := client.ParsePath(text)
		if err != nil {
			return
		}
		address, err := url.Parse("http://hub.test/app" + path)
		testbed.Must(t, err)
		testbed.Equal(t, "path on the wire", address.ResolveReference(address).EscapedPath(), "/app"+path)
		again, _, err := client.ParsePath(path)
		testbed.Must(t, err)
		testbed.Equal(t, "path parsed twice", again, path)
	})
}
