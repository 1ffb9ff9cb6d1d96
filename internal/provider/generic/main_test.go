package generic_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
)

func TestMain(m *testing.M) { acctest.Main(m) }

type (
	step    = acctest.Step
	actions = acctest.Actions
	object  = simulator.Object
)

var (
	all = acctest.All
	has = acctest.Has
)

// it is the resource that most tests are about.
const it = "smartthings_resource.it"

// mappedConfig is one smartthings_resource with the given arguments, one to a line.
func mappedConfig(arguments ...string) string {
	return "resource \"smartthings_resource\" \"it\" {\n" + strings.Join(arguments, "\n") + "\n}\n"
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
