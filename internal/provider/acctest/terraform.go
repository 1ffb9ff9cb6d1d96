package acctest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/hashicorp/go-version"

	"terraform-provider-smartthings/internal/provider"
	"terraform-provider-smartthings/internal/testbed"
)

// Preamble begins every configuration.
const Preamble = `terraform {
  required_providers {
    smartthings = { source = "` + provider.Address + `" }
  }
}
`

// folder is where Terraform runs for a world.
type folder struct {
	w    *World
	path string
}

func (w *World) newFolder() folder { return folder{w, w.T.TempDir()} }

func (f folder) configure(config string, variables map[string]any) {
	values, err := json.Marshal(variables)
	testbed.Must(f.w.T, err)
	if variables == nil {
		values = []byte("{}")
	}
	testbed.Must(f.w.T, os.WriteFile(filepath.Join(f.path, "main.tf"), []byte(Preamble+config), 0o600))
	testbed.Must(f.w.T, os.WriteFile(filepath.Join(f.path, "terraform.tfvars.json"), values, 0o600))
}

// terraform runs one command with a provider of its own, so that nothing is remembered from the last.
// An error holds what Terraform said.
func (f folder) terraform(name string, args ...string) (printed []byte, err error) {
	reattach, stop := Host(f.w.T, f.w.getenv)
	defer stop()
	var said bytes.Buffer
	command := exec.CommandContext(f.w.T.Context(), binary, append([]string{name, "-no-color"}, args...)...)
	command.Dir, command.Stderr = f.path, &said
	command.Env = append(testbed.Environment(f.path), "TF_CLI_CONFIG_FILE="+os.DevNull, reattach)
	if printed, err = command.Output(); err != nil {
		return printed, fmt.Errorf("terraform %s: %w\n%s", name, err, &said)
	}
	return printed, nil
}

// show reads the state, or a saved plan, as JSON.
func (f folder) show(into json.Unmarshaler, file string) {
	f.w.T.Helper()
	printed, err := f.terraform("show", "-json", file)
	testbed.Must(f.w.T, err)
	testbed.Must(f.w.T, into.UnmarshalJSON(printed))
}

var installed = sync.OnceValues(func() (*version.Version, error) {
	path, err := testbed.Terraform()
	if err != nil {
		return nil, err
	}
	command := exec.Command(path, "version", "-json")
	command.Env = testbed.Environment(os.TempDir())
	printed, err := command.Output()
	if err != nil {
		return nil, err
	}
	var reply struct {
		Version *version.Version `json:"terraform_version"`
	}
	err = json.Unmarshal(printed, &reply)
	return reply.Version, err
})

// Needs skips a test on an older Terraform, and on OpenTofu, whose numbers are its own.
func Needs(t *testing.T, oldest string) {
	has, err := installed()
	testbed.Must(t, err)
	if testbed.IsOpenTofu() || has.Core().LessThan(version.Must(version.NewVersion(oldest))) {
		t.Skip("this is a feature of Terraform", oldest)
	}
}
