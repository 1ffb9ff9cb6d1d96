package devices_test

import (
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
)

func TestMain(m *testing.M) { acctest.Main(m) }

type (
	step    = acctest.Step
	actions = acctest.Actions
)

var all = acctest.All
