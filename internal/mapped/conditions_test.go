package mapped_test

import (
	"testing"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/mapped"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestAWriteWhoseReplyCannotBeJudgedMayHaveRun(t *testing.T) {
	testbed.Run(t, simulator.Options{App: replies(map[string]string{"/": "200 [1]"})}, func(b testbed.Bed) {
		o := member(b, "1")
		o.Read.Skip, o.FailedWhen = true, ".["
		_, action := mapped.Request{Call: mapped.Call{Path: "/run", Select: ".name"}}.Send(b.T.Context(), b.App(), client.Write)
		for _, err := range []error{action, o.Remove(b.T.Context()), o.Revise(b.T.Context(), mapped.Definition{}, false)} {
			testbed.Fails(b.T, err, "may have run")
		}
	})
}
