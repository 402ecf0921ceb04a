// Package reservoir is the water and energy model: given energy targets and
// water decisions, it finds what each reservoir releases, generates and supplies. It
// does no I/O and trusts its input; package planning builds a checked model from a case.
//
// Volumes are m³ per period, energy kWh, levels m and flows m³/s. The equations
// are in docs/model.md.
//
// Results have the same bits on every processor. For that, a product that feeds
// a sum is written float64(x*y), which stops the compiler from fusing the two,
// and the only function taken from package math is the square root.
package reservoir

// A Reservoir is the part of a dam that is the same in every period and scenario.
type Reservoir struct {
	// Level is the pool level by storage. It must not fall.
	Level *Curve
	// Area is the surface area by storage, m². If nil, Level's slope gives it,
	// and Level must then rise strictly wherever there is evaporation.
	Area *Curve
	// SpillCapacity is the most the spillway passes by storage; nil for no limit.
	SpillCapacity *Curve
	// Dead is the storage below which nothing is released.
	Dead float64
	// Initial is the storage at the start of the first period.
	Initial float64
	// Plant is nil for a reservoir that only supplies water.
	Plant *Plant
	// Demands describes the users whose amounts each Period lists.
	Demands []Demand
	// Downstream is the index of the reservoir that the outflow enters, or -1.
	Downstream int
	// InTransit is the water on its way there, by period of arrival. Without Routes
	// its length is the travel time.
	InTransit []float64
	// Routes, if set, tells for each period when the water sent in it arrives.
	Routes []Route
	// TravelLoss is the share of the water sent that never arrives. InTransit is net of it.
	TravelLoss float64
}

// A Demand is one water user.
type Demand struct {
	// Rank is the order of service, from 0. Equal ranks share in proportion.
	Rank int
	// Instream is true if the water stays in the river.
	Instream bool
	// SameWater marks instream users that are met by the same water, so that
	// together they need only as much as the largest. They come first in their rank.
	SameWater bool
	// FromPool is true if the user draws from the pool, not from the outflow. It then gets
	// water only in a period that ends at or above Intake, which is at least dead storage.
	FromPool bool
	Intake   float64
	// Protected is the share of its amount that comes first in its rank.
	Protected float64
	// Returned is the share of its supply that goes on downstream, if it is not Instream.
	Returned float64
}

// A Plant turns water into energy.
type Plant struct {
	// Coefficient is the output in kW per m³/s and m of head.
	Coefficient float64
	// At most one of these curves takes its place: the coefficient by net head, or the
	// turbine water per kWh by net head. Neither goes with the TwoPass solver.
	CoefficientByHead, WaterRateByHead *Curve
	// MinStorage is the storage below which the turbines take nothing. It lies
	// between the dead storage and every period's maximum.
	MinStorage float64
	// Tailwater is the level below the dam by total outflow.
	Tailwater *Curve
	// Backwater raises it to the level that the Downstream pool starts a period with.
	Backwater bool
	// CapacityByHead is the most output, kW, by net head; nil for no such limit.
	// It must not fall.
	CapacityByHead *Curve
	// The head loss is FixedLoss + ShareLoss × gross head + QuadraticLoss × flow².
	FixedLoss, ShareLoss, QuadraticLoss float64
	// Head picks the pool level that stands for a period.
	Head Head
	// Solver finds the turbine water for a target.
	Solver Solver
	// GenerateSpill sends water that would spill through the turbines, even past the target.
	GenerateSpill bool
}

// A Period holds one reservoir's inputs for one period of one scenario.
type Period struct {
	// Seconds is the period's length.
	Seconds float64
	// Inflow is the local inflow. It may be negative.
	Inflow float64
	// The loss is LossShare × storage + Evaporation (m) × area + LossVolume.
	LossShare, Evaporation, LossVolume float64
	// Release is water that must pass the turbines by.
	Release float64
	// MaxStorage is the most that may be held at the period's end.
	MaxStorage float64
	// MaxTurbine is the most water the turbines pass; it may be +Inf.
	MaxTurbine float64
	// MaxEnergy is what the available capacity yields in the period.
	MaxEnergy float64
	// Plan is the grid's plan. A departure from it is divided by PlanScale,
	// which is positive wherever there is a plan.
	Plan, PlanScale float64
	// Price is the worth of a kWh.
	Price float64
	// Tailwater, if set, is the least level below the dam.
	Tailwater *float64
	// These are the operating limits, which a schedule may break at a cost: the least to
	// end with and to generate; the most outflow; and the most that the level may fall or
	// rise over the period. Nil is no limit, and any other is finite.
	MinStorage, MinEnergy        float64
	MaxOutflow, MaxFall, MaxRise *float64
	// Demands holds the amount for each of the reservoir's demands.
	Demands []float64
	// DemandBelow is what the reservoirs downstream must supply and release when this
	// period's water reaches them. Under Scheduled the bypass can pass that much beside
	// the local demand; any more counts against the SpillCapacity, if there is one.
	DemandBelow float64
}

// Hours is the period's length.
func (p *Period) Hours() float64 { return p.Seconds / 3600 }

// Demand is the sum of the period's demands.
func (p *Period) Demand() float64 {
	var sum float64
	for _, d := range p.Demands {
		sum += d
	}
	return sum
}

// Deviation is the period's term of the deviation from the plan, equation 2.
func (p *Period) Deviation(energy float64) float64 {
	if p.PlanScale == 0 {
		return 0
	}
	d := (energy - p.Plan) * (1 / p.PlanScale) // the vector code divides once for all lanes
	return float64(d * d)
}

// A Head convention picks the pool level that stands for a period.
type Head uint8

// The head conventions.
const (
	HeadMean          Head = iota // at the mean of start and end storage
	HeadStart                     // at the start storage
	HeadMeanAvailable             // the mean of those at available and end storage
)

// A Solver finds the turbine water that delivers a target.
type Solver uint8

// The discharge solvers.
const (
	Exact   Solver = iota // closed form, piece by piece
	Powell                // the paper's derivative-free search
	TwoPass               // the estimate behind the paper's tables
)

// A Rule says what is released when turbine water falls short of demand.
type Rule uint8

// The release rules.
const (
	TargetOnly    Rule = iota // nothing more
	CoverDemand               // generation is raised; at the limit the bypass opens
	BypassAtLimit             // the bypass opens only at the turbine limit
	// Repair is BypassAtLimit without its cliffs, for a search. A target that would
	// leave a user short is raised. And as TwoPass loses energy on reaching the turbine
	// limit, a target past that edge runs just inside it.
	Repair
	// Scheduled takes Water decisions beside the target. Generation is raised to
	// carry them, unless spill does; at the limit the bypass opens.
	Scheduled
)

// Water holds the water decisions of one reservoir in one period.
type Water struct {
	// Supply is how much of the demand below the dam the release must carry. Users get it in
	// order of rank, so a lower figure rations the last of them.
	Supply float64
	// Pass is water to let out on top of that, for what lies downstream. Local users
	// may not take it out of the river.
	Pass float64
}
