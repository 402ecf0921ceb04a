package casereader

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A measure says which units a value may have.
type measure struct {
	// kinds are the kinds of unit allowed; a bare number is of the first.
	kinds []units.Kind
	// unitNeeded refuses a bare number, where the case's units would mislead.
	unitNeeded bool
	// accrues allows units such as hm3/month, for a series of amounts.
	accrues bool
}

func of(kinds ...units.Kind) measure { return measure{kinds: kinds} }

// A quantity is a value in SI.
type quantity struct {
	value float64
	kind  units.Kind
	per   units.Per
}

func inSI(value float64, u units.Unit) quantity { return quantity{value * u.SI, u.Kind, u.Per} }

// allows refuses a unit of another kind.
func (m measure) allows(u units.Unit) error {
	if u.Per != units.Once && !m.accrues {
		return msgUnitOnlyForAmounts.With(u.Name, m.kinds[0].Examples()).Err()
	}
	if slices.Contains(m.kinds, u.Kind) {
		return nil
	}
	var wanted []i18n.Message
	for _, kind := range m.kinds {
		wanted = append(wanted, i18n.Bracketed.With(kind.Name(), kind.Examples()))
	}
	return msgWrongKindOfUnit.With(u.Name, u.Kind.Name(), i18n.Join(msgOrOf, wanted...)).Err()
}

func (m measure) parse(text string) (units.Unit, error) {
	u, err := units.Parse(text)
	if err != nil {
		return u, err
	}
	return u, m.allows(u)
}

// bareUnit is the unit of bare numbers: the one that the unit entry states, or else
// the case's. It is the zero Unit if one is needed and none is stated.
func (r *reader) bareUnit(unit *entry, m measure) units.Unit {
	if unit == nil {
		if m.unitNeeded {
			return units.Unit{}
		}
		return r.units.Of(m.kinds[0])
	}
	u, err := m.parse(r.text(unit))
	if err == nil {
		return u
	}
	if !r.failed[unit.Node] {
		r.fail(unit, i18n.Of(err))
	}
	return m.kinds[0].Base()
}

// quantity reads a number with its unit, or a bare one in the unit given.
func (r *reader) quantity(e *entry, m measure, bare units.Unit) quantity {
	none := quantity{kind: m.kinds[0]}
	value, rest, ok := r.numberAnd(e, msgWantQuantity)
	if !ok {
		return none
	}
	u := bare
	if rest != "" {
		var err error
		if u, err = m.parse(rest); err != nil {
			r.fail(e, i18n.Of(err))
			return none
		}
	}
	switch {
	case u.SI == 0:
		if e.key == nil {
			e = e.parent // one message for a whole list
		}
		r.fail(e, msgNeedsUnit.With(m.kinds[0].Examples()))
		return none
	case math.IsInf(value*u.SI, 0):
		r.fail(e, msgQuantityTooLarge.With(e.Text))
		return none
	}
	return inSI(value, u)
}

func (r *reader) quantities(e *entry, m measure, bare units.Unit) []quantity {
	return each(r, e, msgWantNumbers, func(item *entry) quantity { return r.quantity(item, m, bare) })
}

// single reads one quantity of one kind.
func (r *reader) single(e *entry, kind units.Kind) float64 {
	return r.quantity(e, of(kind), r.units.Of(kind)).value
}

func (r *reader) level(e *entry) float64 { return r.single(e, units.Level) }

// storage reads a volume or a level.
func (r *reader) storage(e *entry) *v1.Storage {
	q := r.quantity(e, of(units.Volume, units.Level), r.units.Volume)
	switch {
	case e == nil || r.failed[e.Node]:
		return nil
	case q.kind == units.Level:
		return &v1.Storage{Value: &v1.Storage_LevelM{LevelM: q.value}}
	}
	return &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: q.value}}
}
