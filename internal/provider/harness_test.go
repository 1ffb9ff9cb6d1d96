package provider

import (
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestMain(m *testing.M) {
	binary, err := testbed.Terraform()
	if err != nil {
		log.Fatal(err)
	}
	address := strings.Split(Address, "/")
	for name, value := range map[string]string{
		"TF_ACC_TERRAFORM_PATH": binary, "TF_ACC_PROVIDER_HOST": address[0], "TF_ACC_PROVIDER_NAMESPACE": address[1],
		"CHECKPOINT_DISABLE": "1", "TF_CLI_CONFIG_FILE": os.DevNull,
	} {
		_ = os.Setenv(name, value)
	}
	silenceUnreadLogs()
	testbed.SeedProperties()
	os.Exit(m.Run())
}

const (
	// it is the resource that most tests are about.
	it       = "smartthings_resource.it"
	preamble = `terraform {
	  required_providers {
	    smartthings = { source = "` + Address + `" }
	  }
	}
	`
	shortLag = 100 * time.Millisecond
)

type (
	step   = resource.TestStep
	object = simulator.Object
)

// world is a simulator, and the environment that leads the provider to it.
type world struct {
	*simulator.Simulator
	t   *testing.T
	env sync.Map
}

func newWorld(t *testing.T, options simulator.Options) *world {
	t.Parallel()
	server, err := simulator.Start(options)
	testbed.Must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	w := &world{Simulator: server, t: t}
	w.env.Store("SMARTTHINGS_PLATFORM", options.Platform)
	w.env.Store("SMARTTHINGS_API_URL", server.URL)
	w.env.Store("SMARTTHINGS_CREDENTIALS_FILE", filepath.Join(t.TempDir(), "none.json"))
	w.useToken(server.Token)
	return w
}

func (w *world) useToken(token string) {
	w.env.Store("SMARTTHINGS_TOKEN", token)
	w.env.Store("HUBITAT_TOKEN", token)
}

func (w *world) server() (tfprotov6.ProviderServer, error) {
	return newServer(&smartThingsProvider{version: "test", getenv: func(name string) string {
		value, _ := w.env.Load(name)
		text, _ := value.(string)
		return text
	}}), nil
}

// run takes the real Terraform through the steps, and then destroys. After
// each apply the test library checks that a new plan is empty.
func (w *world) run(steps ...step) { w.runCase(resource.TestCase{Steps: steps}) }

func (w *world) runCase(c resource.TestCase) {
	w.t.Helper()
	for i := range c.Steps {
		if c.Steps[i].Config != "" {
			c.Steps[i].Config = preamble + c.Steps[i].Config
		}
	}
	c.ProtoV6ProviderFactories = map[string]func() (tfprotov6.ProviderServer, error){typeName: w.server}
	resource.UnitTest(w.t, c)
}

// byHand makes a change behind Terraform's back before a step.
func (w *world) byHand(change func(*simulator.Home)) func() { return func() { w.Do(change) } }

// check looks at the server's side after a step.
func (w *world) check(look func(*simulator.Home)) resource.TestCheckFunc {
	return func(*terraform.State) error { w.Do(look); return nil }
}

// saw checks how many calls have begun with a prefix.
func (w *world) saw(prefix string, count int) resource.TestCheckFunc {
	return func(*terraform.State) error {
		if got := testbed.Count(w.Calls(), prefix); got != count {
			return fmt.Errorf("the server saw %q %d times, wanted %d; it saw %v", prefix, got, count, w.Calls())
		}
		return nil
	}
}

var (
	all = resource.ComposeAggregateTestCheckFunc
	has = resource.TestCheckResourceAttr
)

// mappedConfig is one smartthings_resource with the given arguments, one to a line.
func mappedConfig(arguments ...string) string {
	return "resource \"smartthings_resource\" \"it\" {\n" + strings.Join(arguments, "\n") + "\n}\n"
}

func plans(address string, action plancheck.ResourceActionType, more ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: append(more, plancheck.ExpectResourceAction(address, action))}
}

// saying matches an error that has the phrases in order, however Terraform wraps them.
func saying(phrases ...string) *regexp.Regexp {
	for i, phrase := range phrases {
		phrases[i] = strings.ReplaceAll(regexp.QuoteMeta(phrase), " ", `\s+`)
	}
	return regexp.MustCompile("(?s)" + strings.Join(phrases, ".*"))
}

func example(t *testing.T, name string) string {
	content, err := os.ReadFile(filepath.Join(testbed.Root(), "examples", name))
	testbed.Must(t, err)
	return string(content)
}

func reply(w http.ResponseWriter, status int, value any) {
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value)
}

func bodyOf(r *http.Request) object {
	var body object
	decoder := json.NewDecoder(r.Body)
	decoder.UseNumber()
	_ = decoder.Decode(&body) // An app takes what it cannot read as null.
	return body
}
