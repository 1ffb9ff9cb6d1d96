// Package e2e tests whole runs of the real Terraform, and the built binary.
package e2e

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-smartthings/internal/provider"
	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// providerVariable names a build to test, which Terraform then launches in every test.
const providerVariable = "E2E_PROVIDER"

var terraformPath, binaryPath string

func TestMain(m *testing.M) {
	if file := os.Getenv(refresherVariable); file != "" {
		refreshForever(file)
	}
	folder, err := os.MkdirTemp("", "e2e")
	if err == nil {
		terraformPath, err = testbed.Terraform()
	}
	if err != nil {
		log.Fatal(err)
	}
	binaryPath = filepath.Join(folder, "terraform-provider-smartthings")
	if other := os.Getenv(providerVariable); other != "" {
		binaryPath = other
	} else if output, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binaryPath, testbed.Root()).CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, output)
	}
	provider.SilenceUnreadLogs()
	code := m.Run()
	_ = os.RemoveAll(folder)
	os.Exit(code)
}

// project is a folder with a configuration, a simulator, and an environment of its own.
type project struct {
	*simulator.Simulator
	t      *testing.T
	folder string
	env    []string
	// hasToken is whether the provider needs no credentials file, and so no folder of its own.
	hasToken bool
}

func newProject(t *testing.T, options simulator.Options) *project {
	t.Parallel()
	server, err := simulator.Start(options)
	testbed.Must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	p := &project{Simulator: server, t: t, folder: t.TempDir()}
	p.env = append(testbed.Environment(t.TempDir()), "TF_CLI_CONFIG_FILE="+p.path("terraformrc"))
	p.write("terraformrc", fmt.Sprintf("provider_installation {\n dev_overrides { %q = %q }\n}", provider.Address, filepath.Dir(binaryPath)))
	return p
}

// withToken is a project whose environment leads to its simulator.
func withToken(t *testing.T, options simulator.Options) *project {
	p := newProject(t, options)
	p.env = append(p.env, "SMARTTHINGS_PLATFORM="+options.Platform, "SMARTTHINGS_API_URL="+p.URL, "SMARTTHINGS_TOKEN="+p.Token, "HUBITAT_TOKEN="+p.Token)
	p.hasToken = true
	return p
}

func (p *project) path(name string) string { return filepath.Join(p.folder, name) }

func (p *project) write(name, content string) {
	testbed.Must(p.t, os.MkdirAll(filepath.Dir(p.path(name)), 0o700))
	testbed.Must(p.t, os.WriteFile(p.path(name), []byte(content), 0o600))
}

func (p *project) read(name string) string {
	content, err := os.ReadFile(p.path(name))
	testbed.Must(p.t, err)
	return string(content)
}

func (p *project) configure(config string) { p.write("main.tf", acctest.Preamble+config) }

func (p *project) copyFrom(folder string) {
	testbed.Must(p.t, os.CopyFS(p.folder, os.DirFS(filepath.Join(testbed.Root(), folder))))
}

func (p *project) command(binary string, args ...string) *exec.Cmd {
	command := exec.CommandContext(p.t.Context(), binary, args...)
	command.Dir, command.Env = p.folder, p.env
	return command
}

// needsBinary reports whether Terraform must launch the provider. Otherwise the test hosts it, at half the cost.
func (p *project) needsBinary() bool {
	isForAProcess := func(variable string) bool {
		return strings.HasPrefix(variable, "TF_LOG") || strings.HasPrefix(variable, "HTTP_PROXY")
	}
	return os.Getenv(providerVariable) != "" || !p.hasToken || slices.ContainsFunc(p.env, isForAProcess)
}

// getenv is the environment of a hosted provider.
func (p *project) getenv(name string) string {
	if name == "SMARTTHINGS_CREDENTIALS_FILE" { // The default is in the real home folder.
		return p.path("none.json")
	}
	for _, variable := range slices.Backward(p.env) {
		if value, found := strings.CutPrefix(variable, name+"="); found {
			return value
		}
	}
	return ""
}

// try runs Terraform, and returns its exit code and its output on one line.
func (p *project) try(args ...string) (int, string) {
	command := p.command(terraformPath, append([]string{args[0], "-no-color"}, args[1:]...)...)
	if !p.needsBinary() {
		variable, stop := acctest.Host(p.t, p.getenv)
		defer stop()
		command.Env = append(slices.Clone(p.env), variable)
	}
	output, _ := command.CombinedOutput()
	return command.ProcessState.ExitCode(), oneLine(string(output))
}

var overridesNotice = regexp.MustCompile(`Warning: Provider development overrides .*? published releases\.`)

// oneLine undoes Terraform's wrapping, and drops the one warning that is always there.
func oneLine(output string) string {
	return overridesNotice.ReplaceAllString(strings.Join(strings.Fields(output), " "), "")
}

func (p *project) terraform(args ...string) string {
	p.t.Helper()
	code, output := p.try(args...)
	if code != 0 {
		p.t.Fatalf("terraform %s exited with %d: %s", args[0], code, output)
	}
	return output
}

func (p *project) apply() string { p.t.Helper(); return p.terraform("apply", "-auto-approve") }

func (p *project) planIsEmpty() { p.t.Helper(); p.terraform("plan", "-detailed-exitcode") }

// login signs in as someone on another machine would, by pasting.
func (p *project) login(platform string) (printed string) {
	command := p.command(binaryPath, "login", "--no-browser", "--platform", platform, "--api-url", p.URL, "--client-id", simulator.ClientID,
		"--redirect-uri", "https://example.com/oauth/callback", "--credentials-file", "credentials.json")
	command.Env = append(command.Env, "SMARTTHINGS_CLIENT_SECRET="+simulator.ClientSecret)
	typed, _ := command.StdinPipe()
	shown, _ := command.StdoutPipe()
	command.Stderr = command.Stdout
	testbed.Must(p.t, command.Start())
	for lines := bufio.NewScanner(shown); lines.Scan(); {
		if printed += lines.Text() + "\n"; strings.Contains(lines.Text(), "/oauth/authorize") {
			request, _ := http.NewRequest(http.MethodGet, strings.TrimSpace(lines.Text()), nil)
			consent, err := new(http.Transport).RoundTrip(request)
			testbed.Must(p.t, err)
			testbed.Must(p.t, consent.Body.Close())
			_, err = io.WriteString(typed, consent.Header.Get("Location")+"\n")
			testbed.Must(p.t, err)
		}
	}
	testbed.Must(p.t, command.Wait())
	return printed
}
