package synthetic

import (
	"testing"

	"google.golang.org/protobuf/reflect/protoreflect"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A new key fails this test until some generator draws it, and so brings it to the property tests.
func TestOperatedDrawsEveryKey(t *testing.T) {
	counts := map[protoreflect.FullName]int{}
	count := func(m protoreflect.ProtoMessage) {
		for field := range m.ProtoReflect().Range {
			counts[field.FullName()]++
		}
	}
	for seed := range uint64(200) {
		for _, r := range Operated(seed).GetReservoirs() {
			count(r)
			count(r.GetPlant())
			for _, user := range r.GetDemands() {
				count(user)
			}
		}
	}
	// These are other ways to write what is drawn, or tests set them.
	undrawn := map[protoreflect.Name]bool{"max_level_m": true, "efficiency": true, "observed": true, "plan_floor": true, "discharge": true}
	for _, m := range []protoreflect.ProtoMessage{&v1.Reservoir{}, &v1.Plant{}, &v1.Demand{}} {
		fields := m.ProtoReflect().Descriptor().Fields()
		for i := range fields.Len() {
			if field := fields.Get(i); counts[field.FullName()] < 10 && !undrawn[field.Name()] {
				t.Errorf("%s is drawn only %d times", field.FullName(), counts[field.FullName()])
			}
		}
	}
}
