package acctest

import (
	"context"
	"fmt"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-smartthings/internal/provider"
)

// Host runs a new provider inside the test, for one command of Terraform, which would otherwise launch
// it three or four times. variable, as NAME=value, tells Terraform where it is.
func Host(t *testing.T, getenv func(string) string) (variable string, stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	started, stopped, failed := make(chan *plugin.ReattachConfig), make(chan struct{}), make(chan error, 1)
	go func() {
		failed <- tf6server.Serve(provider.Address, func() tfprotov6.ProviderServer { return provider.NewServer("test", getenv) },
			tf6server.WithDebug(ctx, started, stopped), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
			tf6server.WithLoggingSink(t), tf6server.WithoutLogStderrOverride())
	}()
	select {
	case err := <-failed:
		t.Fatal("the provider did not start: ", err)
	case at := <-started:
		const format = `{%q: {"Protocol": %q, "ProtocolVersion": %d, "Pid": %d, "Test": true, "Addr": {"Network": %q, "String": %q}}}`
		variable = "TF_REATTACH_PROVIDERS=" +
			fmt.Sprintf(format, provider.Address, at.Protocol, at.ProtocolVersion, at.Pid, at.Addr.Network(), at.Addr)
	}
	return variable, func() {
		cancel()
		<-stopped
	}
}
