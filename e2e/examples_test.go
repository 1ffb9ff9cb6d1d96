package e2e

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestTheExampleHomesApply(t *testing.T) {
	t.Parallel()
	for _, platform := range []string{"classic", "hubitat", "smartthings"} {
		t.Run(platform, func(t *testing.T) {
			p := withToken(t, simulator.Options{Platform: platform, Lag: simulator.DefaultLag})
			p.copyFrom("examples/homes/" + platform)
			count := func(h *simulator.Home) string {
				return fmt.Sprint(len(h.Devices), len(h.Rooms), len(h.Rules), len(h.Schedules))
			}
			var before string
			p.Do(func(h *simulator.Home) { before = count(h) })
			p.apply()
			p.planIsEmpty()
			p.terraform("destroy", "-auto-approve")
			p.Do(func(h *simulator.Home) {
				testbed.Equal(t, "the porch light", h.Device("Porch").Attributes["switch"], "on")
				testbed.Equal(t, "devices, rooms, rules and schedules", count(h), before)
			})
			if platform == "hubitat" {
				shared, err := os.ReadFile(filepath.Join(testbed.Root(), "examples/homes/smartthings/home.tf"))
				testbed.Must(t, err)
				testbed.Equal(t, "the file for both platforms", p.read("home.tf"), string(shared))
			}
		})
	}
}

// The examples of actions and identities are applied by the provider's own tests, where Terraform is new enough.
func TestEveryReferenceExampleValidates(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"provider/provider.tf", "resources/*/resource.tf", "data-sources/*/*.tf", "ephemeral-resources/*/*.tf", "functions/*/*.tf"} {
		files, _ := filepath.Glob(filepath.Join(testbed.Root(), "examples", pattern))
		testbed.Equal(t, pattern+" has examples", len(files) > 0, true)
		for _, file := range files {
			t.Run(filepath.Base(filepath.Dir(file)), func(t *testing.T) {
				p := withToken(t, simulator.Options{})
				content, err := os.ReadFile(file)
				testbed.Must(t, err)
				if p.write("example.tf", string(content)); !strings.Contains(string(content), "required_providers") {
					p.configure("")
				}
				p.terraform("validate")
			})
		}
	}
}

func TestAModuleCanBeTestedAgainstSimulate(t *testing.T) {
	p := newProject(t, simulator.Options{})
	simulate := p.command(binaryPath, "simulate", "--platform", "hubitat")
	printed, _ := simulate.StdoutPipe()
	testbed.Must(t, simulate.Start())
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if p.env = append(p.env, strings.TrimPrefix(lines.Text(), "export ")); strings.Contains(lines.Text(), "_TOKEN=") {
			break
		}
	}
	p.copyFrom("examples/module-test")
	testbed.Says(t, p.terraform("test"), "2 passed, 0 failed")
	testbed.Must(t, simulate.Process.Signal(os.Interrupt))
	testbed.Must(t, simulate.Wait())
}
