package acctest

import (
	"cmp"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// Life is the life of one typed resource. Its arguments may use the names of [World.WithIDs].
type Life struct {
	Name, Arguments string
	Platforms       []string
	Look            func(*simulator.Home) string
	Meddle          func(*simulator.Home)
	// Drift is how the plan shows the meddling.
	Drift ChangesOnly
	// An empty Destroyed means that destroy changes nothing.
	Applied, Destroyed string
	NotImported        []string
}

// RunLives applies each resource, lets it drift, imports it and destroys it, on each of its platforms.
func RunLives(t *testing.T, lives []Life) {
	t.Parallel()
	for _, life := range lives {
		for _, platform := range life.Platforms {
			t.Run(life.Name+" on "+platform, func(t *testing.T) { life.run(t, platform) })
		}
	}
}

func (l Life) run(t *testing.T, platform string) {
	w := NewWorld(t, simulator.Options{Platform: platform, Lag: ShortLag})
	address, config := "smartthings_"+l.Name+".it", w.WithIDs(Typed(l.Name, l.Arguments))
	shows := func(want string) Check {
		return w.Check(func(h *simulator.Home) { testbed.Equal(t, "the home", l.Look(h), want) })
	}
	l.Drift.Address = address
	w.Run(
		Step{Config: config, Check: shows(l.Applied)},
		Step{PreConfig: w.ByHand(l.Meddle), Plan: Plans(address, plancheck.ResourceActionUpdate, l.Drift), Check: shows(l.Applied)},
		Step{Import: &Import{Address: address, Except: l.NotImported}},
	)
	shows(cmp.Or(l.Destroyed, l.Applied))(w)
}

// LastOf describes the last item of a list, or is "none".
func LastOf[T any](items []*T, describe func(*T) string) string {
	if len(items) == 0 {
		return "none"
	}
	return describe(items[len(items)-1])
}
