package provider_test

import (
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
