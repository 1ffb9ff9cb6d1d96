package hubcode_test

import (
	"fmt"
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/simulator/admin"
	"terraform-provider-smartthings/internal/testbed"
)

func TestMain(m *testing.M) { acctest.Main(m) }

type (
	step    = acctest.Step
	actions = acctest.Actions
)

var (
	all = acctest.All
	has = acctest.Has
)

const password = "hub-password"

// world is a hub whose login is on, and for which the provider has no token.
type world struct{ *acctest.World }

func newWorld(t *testing.T) world {
	w := acctest.NewWorld(t, simulator.Options{Platform: "hubitat", HubPassword: password})
	w.UseToken("")
	for name, value := range map[string]string{
		"SMARTTHINGS_PLATFORM": "", "SMARTTHINGS_API_URL": "",
		"HUBITAT_URL": w.URL, "HUBITAT_USERNAME": admin.Username, "HUBITAT_PASSWORD": password,
	} {
		w.Setenv(name, value)
	}
	return world{w}
}

func (w world) byHand(change func(*admin.Hub)) func() {
	return w.ByHand(func(*simulator.Home) { change(w.Hub) })
}

func (w world) check(look func(*admin.Hub)) acctest.Check {
	return w.Check(func(*simulator.Home) { look(w.Hub) })
}

func (w world) addCode(kind, source string) (code *admin.Code) {
	var err error
	w.byHand(func(h *admin.Hub) { code, err = h.AddCode(kind, source) })()
	testbed.Must(w.T, err)
	return code
}

func driver(name, more string) string {
	return fmt.Sprintf("metadata {\n  definition(name: %q, namespace: \"test\") {}\n}\n%s\n", name, more)
}

func app(name, more string) string {
	return fmt.Sprintf("definition(name: %q, namespace: \"test\", iconUrl: \"\", iconX2Url: \"\")\n%s\n", name, more)
}

func code(kind, source, more string) string {
	return acctest.Typed(kind+"_code", fmt.Sprintf("source = %q\n%s", source, more))
}

func importing(kind, id string) string {
	return fmt.Sprintf("import {\nto = smartthings_%s.it\nid = %q\n}\n", kind, id)
}

func refused(config string, phrases ...string) step {
	return step{Config: config, PlanOnly: true, ExpectError: acctest.Saying(phrases...)}
}
