package e2e

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"sync"
	"testing"
	"time"

	"terraform-provider-smartthings/internal/auth"
	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func (p *project) stored() auth.Login {
	p.t.Helper()
	login, err := auth.File{Path: p.path("credentials.json")}.Load()
	testbed.Must(p.t, err)
	return login
}

// expire makes the stored token one that has run out.
func (p *project) expire() {
	p.write("credentials.json", regexp.MustCompile(`"expires_at": "\d+`).ReplaceAllString(p.read("credentials.json"), `"expires_at": "2001`))
}

func (p *project) token() (string, error) {
	output, err := p.command(binaryPath, "token", "--credentials-file", "credentials.json").CombinedOutput()
	return string(output), err
}

func TestLoginThenApplyWithThePrintedProviderBlock(t *testing.T) {
	t.Parallel()
	for platform, resource := range map[string]string{
		"classic":     "resource \"smartthings_resource\" \"it\" {\npath = \"/bucket\"\nbody = { a = 1 }\n}",
		"hubitat":     `resource "smartthings_room" "it" { name = "Den" }`,
		"smartthings": `resource "smartthings_room" "it" { name = "Den" }`,
	} {
		t.Run(platform, func(t *testing.T) {
			p := newProject(t, simulator.Options{Platform: platform})
			p.configure(`provider "smartthings" { credentials_file = "credentials.json" }` + "\n" + resource)
			_, refusal := p.try("plan")
			testbed.Says(t, refusal, binaryPath+" login")

			printed := p.login(platform)
			p.configure(regexp.MustCompile(`provider "smartthings" {\n  credentials_file = .*\n}\n`).FindString(printed) + resource)
			first := p.stored()
			if platform == "smartthings" {
				p.expire()
			}
			printed += p.apply()
			testbed.Says(t, printed, "1 added")
			if platform == "smartthings" {
				testbed.Equal(t, "token calls", testbed.Count(p.Calls(), "POST /oauth/token"), 2)
			}
			testbed.Hides(t, printed+p.read("terraform.tfstate"), first.AccessToken, p.stored().AccessToken, simulator.ClientSecret)
		})
	}
}

func TestSixteenProcessesCauseOneRefresh(t *testing.T) {
	p := newProject(t, simulator.Options{Platform: "smartthings", Latency: 100 * time.Millisecond})
	p.login("smartthings")
	old := p.stored().AccessToken
	p.expire()
	var group sync.WaitGroup
	printed := make([]string, 16)
	for i := range printed {
		group.Go(func() { printed[i], _ = p.token() })
	}
	group.Wait()
	testbed.Equal(t, "the token is new", p.stored().AccessToken != old, true)
	for _, token := range printed {
		testbed.Equal(t, "token", token, p.stored().AccessToken+"\n")
	}
	testbed.Equal(t, "token calls after the sign-in's", testbed.Count(p.Calls(), "POST /oauth/token")-1, 1)
}

// refresherVariable turns this test binary into a process that refreshes the
// login in a file without end, and so is nearly always holding the lock.
const refresherVariable = "E2E_REFRESH_FOREVER"

func refreshForever(path string) {
	file := auth.File{Path: path}
	login, _ := file.Load()
	service, _ := client.Settings{Platform: login.Platform, APIURL: login.APIURL}.Service()
	server, _ := client.Settings{}.OAuth(service)
	source := auth.NewSource(file, server, login)
	for rejected := login.AccessToken; ; fmt.Print(".") {
		token, err := source.Tokens(context.Background(), rejected).Token()
		if err != nil {
			log.Fatal(err)
		}
		rejected = token.AccessToken
	}
}

func TestAKilledProcessBlocksNobodyAndLeavesNoPartialFile(t *testing.T) {
	p := newProject(t, simulator.Options{Platform: "smartthings"})
	// This service lets a refresh token be used again, so that the login outlives every kill.
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"access_token":"token-%d","refresh_token":"again","expires_in":3600}`, time.Now().UnixNano())
	}))
	defer service.Close()
	p.write("credentials.json", fmt.Sprintf(`{"format_version":1,"platform":"classic","api_url":%q,"access_token":"first","refresh_token":"again"}`, service.URL))
	for round := range 25 {
		self, _ := os.Executable()
		refresher := p.command(self)
		refresher.Env = append(refresher.Env, refresherVariable+"="+p.path("credentials.json"))
		progress, _ := refresher.StdoutPipe()
		testbed.Must(t, refresher.Start())
		_, err := progress.Read(make([]byte, 1)) // It has had the lock that the last one died with.
		testbed.Must(t, err)
		time.Sleep(time.Duration(round) * 200 * time.Microsecond)
		testbed.Must(t, refresher.Process.Kill())
		_ = refresher.Wait()
		testbed.Equal(t, "refresh token", p.stored().RefreshToken, "again")
	}
}

func TestByHandTheBinaryPrintsItsUsage(t *testing.T) {
	output, _ := newProject(t, simulator.Options{}).command(binaryPath).CombinedOutput()
	testbed.Says(t, string(output), "Usage:", "login")
}

func TestATokenThatIsAboutToExpireComesWithAWarning(t *testing.T) {
	p := newProject(t, simulator.Options{Platform: "smartthings"})
	p.login("smartthings")
	old, now := p.stored().AccessToken, time.Now().UTC()
	for key, at := range map[string]time.Time{"issued_at": now.Add(-time.Hour), "expires_at": now.Add(9 * time.Minute)} {
		field := regexp.MustCompile(`("` + key + `": ")[^"]*`)
		p.write("credentials.json", field.ReplaceAllString(p.read("credentials.json"), "${1}"+at.Format(time.RFC3339)))
	}
	p.SetFaults(testbed.Strike("POST /oauth/token", simulator.ErrorBefore, 0))
	printed, err := p.token()
	testbed.Must(t, err)
	testbed.Says(t, printed, "could not be refreshed", old)

	p.SetFaults(nil)
	printed, err = p.token()
	testbed.Must(t, err)
	testbed.Hides(t, printed, "Warning", old)
}
