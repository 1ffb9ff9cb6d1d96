package document_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/testbed"
)

func TestMain(m *testing.M) {
	testbed.SeedProperties()
	os.Exit(m.Run())
}

func parse(t testing.TB, text string) any {
	t.Helper()
	value, err := document.Parse(text)
	testbed.Must(t, err)
	return value
}

func TestOnlyARealDifferenceIsDrift(t *testing.T) {
	anyOrder, lenient := document.Rules{IgnoreOrder: true}, document.Rules{Optional: func(path string) bool { return path != "shown" }}
	for _, c := range []struct {
		name, want, got string
		rules           document.Rules
		observed        string // empty if the wanted value holds
	}{
		{name: "added keys", want: `{"a":[{"b":1}]}`, got: `{"id":7,"a":[{"b":1,"id":8}]}`},
		{name: "spellings of scalars", want: `[50,50,"50",true,"false",1e3,0,0.10]`, got: `["50",50.0,5e1,"true",false,1000,-0.0,1e-1]`},
		{name: "two strings", want: `["007","1.0"]`, got: `["7","1"]`, observed: `["7","1"]`},
		{name: "padded digits are text", want: `7`, got: `"007"`, observed: `"007"`},
		{name: "beyond float64", want: `9007199254740993`, got: `9007199254740992`, observed: `9007199254740992`},
		{name: "null is left to the server", want: `{"a":null,"b":null}`, got: `{"a":5}`},
		{name: "empty is null or absent", want: `{"a":[],"b":{},"c":[],"d":{"e":null}}`, got: `{"a":null,"b":null}`},
		{name: "empty against full", want: `{"a":[]}`, got: `{"a":[1]}`, observed: `{"a":[1]}`},
		{name: "one leaf, in the wanted type", want: `{"a":50,"b":"50"}`, got: `{"a":"40","b":50,"c":1}`, observed: `{"a":40,"b":"50"}`},
		{name: "null against a value", want: `{"a":"null"}`, got: `{"a":null}`, observed: `{"a":null}`},
		{name: "vanished key", want: `{"a":1,"b":2}`, got: `{"a":1}`, observed: `{"a":1}`},
		{name: "key never shown", want: `{"a":1,"b":{"c":2}}`, got: `{"b":{}}`, rules: lenient},
		{name: "key once shown", want: `{"a":1,"shown":2}`, got: `{}`, rules: lenient, observed: `{"a":1}`},
		{name: "reply of another shape", want: `{"a":1}`, got: `[1]`, rules: lenient},
		{name: "order counts", want: `[1,2]`, got: `[2,1]`, observed: `[2,1]`},
		{name: "shorter array", want: `[1,2]`, got: `[1]`, observed: `[1]`},
		{name: "any order", want: `[[1,2],[3]]`, got: `[[3],[2,1]]`, rules: anyOrder},
		{name: "repeats count", want: `[1,1,2]`, got: `[1,2,2]`, rules: anyOrder, observed: `[1,2,2]`},
		{name: "first fit is wrong", want: `[{"a":1},{"a":1,"b":2}]`, got: `[{"a":1,"b":2},{"a":1,"b":3}]`, rules: anyOrder},
		{name: "one leaf in any order", want: `[{"n":1,"v":1},{"n":2,"v":2}]`, got: `[{"n":2,"v":2,"x":0},{"n":1,"v":9,"x":0}]`, rules: anyOrder, observed: `[{"n":1,"v":9},{"n":2,"v":2}]`},
		{name: "extra in any order", want: `[1]`, got: `[2,1]`, rules: anyOrder, observed: `[1,2]`},
		{name: "case of ids only", want: `["AAAAAAAA-0000-0000-0000-00000000000B","On"]`, got: `["aaaaaaaa-0000-0000-0000-00000000000b","on"]`, rules: document.Rules{FoldIDs: true}, observed: `["AAAAAAAA-0000-0000-0000-00000000000B","on"]`},
	} {
		t.Run(c.name, func(t *testing.T) {
			want := parse(t, c.want)
			result := document.Compare(want, parse(t, c.got), c.rules)
			testbed.Equal(t, "holds", result.Holds(), c.observed == "")
			if c.observed == "" {
				c.observed = document.Encode(want)
			}
			testbed.Equal(t, "observed", document.Encode(result.Observed), c.observed)
		})
	}
}

func TestASetHasNoOrder(t *testing.T) {
	testbed.Equal(t, "holds", document.Compare(document.Set{"a", "b"}, []any{"b", "a"}, document.Rules{}).Holds(), true)
}

func TestADifferenceNamesTheKeyAndBothValues(t *testing.T) {
	result := document.Compare(parse(t, `{"a":[{"b":"on"}],"c":1}`), parse(t, `{"a":[{"b":"off"}]}`), document.Rules{})
	testbed.Equal(t, "text", document.Describe(result.Differences), `a[0].b is "off", wanted "on"; c is absent, wanted 1`)
}

func TestAValueEqualsItselfAfterJSON(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		value := testbed.JSONValue(3).Draw(r, "value")
		rules := document.Rules{IgnoreOrder: rapid.Bool().Draw(r, "any order")}
		if result := document.Compare(value, parse(t, document.Encode(value)), rules); !result.Holds() {
			r.Fatal(document.Describe(result.Differences))
		}
	})
}

// withAddedKeys gives every object one more key, and reverses arrays if asked.
func withAddedKeys(value any, reverse bool) any {
	switch value := value.(type) {
	case []any:
		out := []any{}
		for _, element := range value {
			out = append(out, withAddedKeys(element, reverse))
		}
		if reverse {
			slices.Reverse(out)
		}
		return out
	case map[string]any:
		out := map[string]any{"added": json.Number("1")}
		for key, field := range value {
			out[key] = withAddedKeys(field, reverse)
		}
		return out
	}
	return value
}

func TestAddedKeysNeverMakeADiff(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		value, anyOrder := testbed.JSONValue(3).Draw(r, "value"), rapid.Bool().Draw(r, "any order")
		if result := document.Compare(value, withAddedKeys(value, anyOrder), document.Rules{IgnoreOrder: anyOrder}); !result.Holds() {
			r.Fatal(document.Describe(result.Differences))
		}
	})
}

func TestAChangedLeafAlwaysMakesADiff(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		// Numbering the leaves lets one be picked whatever order maps are walked in.
		count := 0
		want := document.MapLeaves([]any{true, testbed.JSONValue(3).Draw(r, "value")}, func(any) any { count++; return fmt.Sprint(count) })
		chosen := fmt.Sprint(rapid.IntRange(1, count).Draw(r, "leaf"))
		got := document.MapLeaves(want, func(leaf any) any {
			if leaf == chosen {
				return "changed"
			}
			return leaf
		})
		result := document.Compare(want, withAddedKeys(got, false), document.Rules{IgnoreOrder: rapid.Bool().Draw(r, "any order")})
		if len(result.Differences) != 1 || !document.Identical(result.Observed, got) {
			r.Fatalf("observed %s with %d differences", document.Encode(result.Observed), len(result.Differences))
		}
	})
}
