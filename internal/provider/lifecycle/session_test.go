package lifecycle_test

import (
	"net/http"
	"testing"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/provider/lifecycle"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestTwoTokensForOneAppShareAWriterAndEachJobKeepsItsOwn(t *testing.T) {
	testbed.Run(t, simulator.Options{}, func(b testbed.Bed) {
		var session lifecycle.Session
		first := session.Job(b.App(), 0)
		second := session.Job(b.App(func(s *client.Settings) { s.AccessToken = b.IssueToken() }), 0)
		testbed.Equal(b.T, "the writer", second.Writer, first.Writer)

		b.Revoke(b.Token)
		list := client.Request{Method: http.MethodGet, Path: "/switches"}
		_, err := first.App.Do(b.T.Context(), list)
		testbed.Fails(b.T, err, "401")
		_, err = second.App.Do(b.T.Context(), list)
		testbed.Must(b.T, err)
	})
}
