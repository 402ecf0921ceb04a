package casereader

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A curveShape names the axes of one of a case's curves.
type curveShape struct {
	x, y string
	// orLevel lets the x axis be given as levels in place of storages.
	orLevel bool
}

var (
	levelStorageCurve = curveShape{x: "storage", y: "level"}
	tailwaterCurve    = curveShape{x: "flow", y: "level"}
	capacityCurve     = curveShape{x: "head", y: "power"}
	areaCurve         = curveShape{x: "storage", y: "area", orLevel: true}
	spillCurve        = curveShape{x: "storage", y: "flow", orLevel: true}
)

// keys lists the keys of the curve's map.
func (s curveShape) keys() []key {
	axes := []key{{s.x, "axis", "The " + s.x + " of each point."}, {s.y, "axis", "The " + s.y + " of each point."}}
	if s.orLevel {
		axes = append(axes, key{"level", "axis", "The pool level of each point, in place of storage."})
	}
	return slices.Concat(axes, curveKeys, tableKeys(false))
}

func axisMeasure(name string) measure {
	switch name {
	case "storage":
		return of(units.Volume)
	case "flow":
		return of(units.Flow)
	case "power":
		return of(units.Power)
	case "area":
		return measure{kinds: []units.Kind{units.Area}, unitNeeded: true}
	}
	return of(units.Level)
}

// fixedOrCurve reads a value that is one quantity or a curve of them.
func (r *reader) fixedOrCurve(e *entry, shape curveShape, levels storages) (*float64, *v1.Curve) {
	if e.is(document.Map) {
		return nil, r.curve(e, shape, levels)
	}
	return optional(e, func(e *entry) float64 { return r.single(e, axisMeasure(shape.y).kinds[0]) }), nil
}

// curve reads a curve in SI, or returns nil.
func (r *reader) curve(e *entry, shape curveShape, levels storages) *v1.Curve {
	if !r.object(e, shape.keys()) {
		return nil
	}
	xName := shape.x
	if shape.orLevel && e.get("level") != nil {
		if xName = "level"; e.get(shape.x) != nil {
			r.fail(e, msgLevelBesideStorage)
		}
	}
	x, y := e.get(xName), e.get(shape.y)
	c := &v1.Curve{Interpolation: enum[v1.Interpolation](r, e.get("interpolation"))}
	switch {
	case e.get("file") != nil:
		x, y = e.getOrBlank(xName), e.getOrBlank(shape.y)
		c.X, c.Y = r.tabledCurve(e, x, y)
	case x.get("file") != nil || y.get("file") != nil:
		r.only(e, tableKeys(false), msgFilePerAxis)
		if r.sameTable(e, x, y) {
			c.X, c.Y = r.tabledCurve(x, x, y)
		}
	case x == nil || y == nil:
		r.missing(e, msgCurveNeedsPoints.With(shape.x, shape.y))
	case y.get("polynomial") != nil:
		r.only(e, tableKeys(false), i18n.Verbatim("polynomial"))
		c.X, c.Polynomial = r.axis(x), r.polynomial(x, y)
	default:
		r.only(e, tableKeys(false), msgListOfPoints)
		c.X, c.Y = r.axis(x), r.axis(y)
	}
	if !r.tainted[e.Node] && xName != shape.x {
		r.levelsToStorages(x, c, levels)
	}
	if r.tainted[e.Node] {
		r.blame(e)
		return nil
	}
	r.axes[e.Node] = [2]*entry{x, y}
	return c
}

// sameTable reports whether two axes name one table. Only then is it known which of
// their values make a point.
func (r *reader) sameTable(e, x, y *entry) bool {
	for _, k := range tableKeys(false) {
		if r.text(x.get(k.name)) != r.text(y.get(k.name)) {
			r.fail(e, msgAxesInTwoTables.With(k.name))
			return false
		}
	}
	return true
}

func (r *reader) levelsToStorages(x *entry, c *v1.Curve, levels storages) {
	if len(c.GetPolynomial()) > 0 {
		r.fail(x, msgPolynomialOfLevel)
		return
	}
	for i, level := range c.GetX() {
		var err error
		if c.X[i], err = levels(level); err != nil {
			r.fail(x, msgAtValue.With(i+1, err))
			return
		}
	}
}

// axis reads the points of one axis from a list, or from {unit, values}.
func (r *reader) axis(e *entry) []float64 {
	m, list := axisMeasure(e.key.Text), e
	if e.is(document.Map) {
		r.object(e, axisKeys)
		if list = e.get("values"); list == nil {
			r.missing(e, msgAxisWithoutPoints)
			return nil
		}
		r.only(e, axisKeys, i18n.Verbatim("values"), "values", "unit")
	}
	var values []float64
	for _, q := range r.quantities(list, m, r.bareUnit(e.get("unit"), m)) {
		values = append(values, q.value)
	}
	return values
}

// polynomial converts coefficients that are written for the units of the two axes.
func (r *reader) polynomial(x, y *entry) []float64 {
	r.object(y, axisKeys)
	r.only(y, axisKeys, i18n.Verbatim("polynomial"), "polynomial", "unit")
	xUnit := r.bareUnit(x.get("unit"), axisMeasure(x.key.Text))
	yUnit := r.bareUnit(y.get("unit"), axisMeasure(y.key.Text))
	if yUnit.SI == 0 {
		r.fail(y, msgNeedsUnit.With(axisMeasure(y.key.Text).kinds[0].Examples()))
	}
	for _, end := range x.Items { // the coefficients' unit would be in doubt
		if _, unit, _ := splitNumber(end.Text); unit != "" {
			r.fail(x, msgPolynomialUnitOnce)
		}
	}
	list := y.get("polynomial")
	coefficients := each(r, list, msgWantCoefficients, r.number)
	if list.is(document.List) && len(coefficients) == 0 {
		r.fail(list, msgNoCoefficients)
	}
	scale := yUnit.SI
	for i, written := range coefficients {
		if coefficients[i] *= scale; written != 0 && yUnit.SI != 0 && (coefficients[i] == 0 || math.IsInf(coefficients[i], 0)) {
			r.fail(list.item(i), msgCoefficientOutOfRange)
		}
		scale /= xUnit.SI
	}
	return coefficients
}

func axisName(key string) i18n.Message {
	switch key {
	case "storage":
		return msgStorageAxis
	case "head":
		return msgHeadAxis
	}
	return axisMeasure(key).kinds[0].Name()
}
