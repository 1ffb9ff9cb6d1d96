package simulator

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func start(t *testing.T, platform string) *Simulator {
	s, err := Start(Options{Platform: platform})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// expect makes a call, and checks its status and that its body has the words.
func expect(t *testing.T, request *http.Request, status int, words string) http.Header {
	t.Helper()
	reply, err := new(http.Transport).RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	if body, _ := io.ReadAll(reply.Body); reply.StatusCode != status || !strings.Contains(string(body), words) {
		t.Errorf("%s gave %d %s; wanted %d with %q", request.URL, reply.StatusCode, body, status, words)
	}
	return reply.Header
}

func get(address, authorization string) *http.Request {
	request, _ := http.NewRequest(http.MethodGet, address, nil)
	request.Header.Set("Authorization", authorization)
	return request
}

func TestEachPlatformRefusesAsTheRealOneDoes(t *testing.T) {
	classic, hub, cloud := start(t, "classic"), start(t, "hubitat"), start(t, "smartthings")
	expect(t, get(strings.Replace(classic.AppURL, classic.shardURL, classic.URL, 1)+"/switches", "Bearer "+classic.Token), 403, "AccessDenied")
	expect(t, get(classic.AppURL+"/switches", "Bearer wrong"), 401, `"error_description":"wrong"`)
	expect(t, get(hub.AppURL+"/modes", "bearer "+hub.Token), 401, "<error>invalid_token</error>")
	expect(t, get(hub.AppURL+"/modes?access_token=wrong", "Bearer "+hub.Token), 401, "<oauth>")
	expect(t, get(cloud.AppURL+"/devices", ""), 401, "openresty")
	expect(t, get(cloud.AppURL+"/devices/deleted", "Bearer "+cloud.Token), 403, "")
	expect(t, get(cloud.AppURL+"/nothing", "Bearer "+cloud.Token), 404, "NotFoundError")
	for range classicLimit {
		expect(t, get(classic.AppURL+"/switches", "Bearer "+classic.Token), 200, "Porch")
	}
	if header := expect(t, get(classic.AppURL+"/switches", "Bearer "+classic.Token), 429, "RateLimit"); header.Get("X-RateLimit-Current") != "250" {
		t.Errorf("the headers are %v", header)
	}
}

func TestEachPlatformTakesOnlyItsOwnClientAuthentication(t *testing.T) {
	for platform, path := range map[string]string{"classic": "/oauth/token", "hubitat": "/oauth/token", "smartthings": "/v1/oauth/token"} {
		s := start(t, platform)
		for _, basic := range []bool{true, false} {
			form := url.Values{"grant_type": {"authorization_code"}, "code": {"unknown"}, "client_id": {ClientID}}
			if !basic {
				form.Set("client_secret", ClientSecret)
			}
			request, _ := http.NewRequest(http.MethodPost, s.URL+path, strings.NewReader(form.Encode()))
			if request.Header.Set("Content-Type", "application/x-www-form-urlencoded"); basic {
				request.SetBasicAuth(ClientID, ClientSecret)
			}
			if basic == (platform == "smartthings") {
				expect(t, request, 400, "invalid_grant")
			} else {
				expect(t, request, 401, "invalid_client")
			}
		}
		expect(t, get(s.URL+"/oauth/authorize?response_type=code&client_id="+ClientID+"&redirect_uri=http://localhost:4568/oauth/callback", ""), 400, "Invalid redirect")
	}
}
