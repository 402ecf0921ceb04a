package compile_test

import (
	"reflect"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func compiled(t *testing.T, source *v1.Case) *compile.Case {
	t.Helper()
	c, err := compile.New(source, v1.Discharge_DISCHARGE_UNSPECIFIED)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// A replica compiles one scenario for itself, and must score it as the whole case would.
func TestNarrowedCaseHasTheSameObjectivesAndPeriods(t *testing.T) {
	for seed := range uint64(60) {
		for _, source := range []*v1.Case{synthetic.Operated(seed), synthetic.OperatedBasin(seed), synthetic.Market(seed)} {
			whole := compiled(t, source)
			for i, want := range whole.Model.Scenarios {
				alone := compiled(t, whole.Narrow(i)).Model
				got := alone.Scenarios[0]
				got.Weight = want.Weight
				if alone.Limits != whole.Model.Limits || !reflect.DeepEqual(got, want) {
					t.Errorf("seed %d: scenario %d differs on its own", seed, i)
				}
			}
		}
	}
}
