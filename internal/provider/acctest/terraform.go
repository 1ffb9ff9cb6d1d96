package acctest

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-version"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-smartthings/internal/provider"
	"terraform-provider-smartthings/internal/testbed"
)

const preamble = `terraform {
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
	testbed.Must(f.w.T, os.WriteFile(filepath.Join(f.path, "main.tf"), []byte(preamble+config), 0o600))
	testbed.Must(f.w.T, os.WriteFile(filepath.Join(f.path, "terraform.tfvars.json"), values, 0o600))
}

// terraform runs one command with a provider of its own, so that nothing is remembered from the last.
// An error holds what Terraform said.
func (f folder) terraform(name string, args ...string) (printed []byte, err error) {
	reattach, stop := f.w.serve()
	defer stop()
	var said bytes.Buffer
	command := exec.CommandContext(f.w.T.Context(), binary, append([]string{name, "-no-color"}, args...)...)
	command.Dir, command.Stderr = f.path, &said
	command.Env = append(testbed.Environment(f.path), "TF_CLI_CONFIG_FILE="+os.DevNull, "TF_REATTACH_PROVIDERS="+reattach)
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

// serve runs the provider inside the test, where the race detector sees it, and says where Terraform finds it.
func (w *World) serve() (reattach string, stop func()) {
	ctx, cancel := context.WithCancel(w.T.Context())
	started, stopped := make(chan *plugin.ReattachConfig), make(chan struct{})
	go func() {
		defer close(started)
		// This fails only for an option that is wrong, and it then never starts.
		_ = tf6server.Serve(provider.Address, func() tfprotov6.ProviderServer { return w.server() },
			tf6server.WithDebug(ctx, started, stopped), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
			tf6server.WithLoggingSink(w.T), tf6server.WithoutLogStderrOverride())
	}()
	at := <-started
	if at == nil {
		w.T.Fatal("the provider did not start")
	}
	reattach = fmt.Sprintf(`{%q: {"Protocol": %q, "ProtocolVersion": %d, "Pid": %d, "Test": true, "Addr": {"Network": %q, "String": %q}}}`,
		provider.Address, at.Protocol, at.ProtocolVersion, at.Pid, at.Addr.Network(), at.Addr)
	return reattach, func() {
		cancel()
		<-stopped
	}
}

var installed = sync.OnceValues(func() (*version.Version, error) {
	command := exec.Command(binary, "version", "-json")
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
func (w *World) Needs(oldest string) {
	has, err := installed()
	testbed.Must(w.T, err)
	if testbed.IsOpenTofu() || has.Core().LessThan(version.Must(version.NewVersion(oldest))) {
		w.T.Skip("this is a feature of Terraform", oldest)
	}
}
