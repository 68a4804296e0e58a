//! The default method's tuned numbers. The first group says what is aimed at. The others decide how fast a solve is
//! and whether it finishes, but never what passes as solved: that is the check's to say.

// What is aimed at.

/// The relative error in the cost that is promised.
pub(super) const COST_ACCURACY: f64 = 1e-6;
/// Beyond this error in the cost, a grid of the user's is called too coarse.
pub(super) const GRID_ACCURACY: f64 = 1e-4;
/// How far straight lines between rows may be from a curve, as a share of its size: under a pixel.
pub(super) const CURVE_ACCURACY: f64 = 1e-3;
/// How far a state may bulge over its bound between the points that hold it. The check allows three times as much.
pub(super) const BULGE: f64 = 3e-5;
/// The widest interval at a junction, as a share of the horizon. The time is found to about a tenth of that.
pub(super) const JUNCTION_WIDTH: f64 = 1.4e-3;
/// The density on an arc is read from at least about so many intervals.
pub(super) const ARC_INTERVALS: f64 = 12.0;
/// What happens in less than this share of the horizon is a jump, unless it is near an end or shows in the cost.
pub(super) const JUMP_WIDTH: f64 = 2e-4;

// The mesh.

/// A cut aims at an error this many times under its limit, so that the next round need not cut again.
pub(super) const MARGIN: f64 = 1.2;
/// A junction is known to about this times the square of its interval's share of the horizon. No round focuses closer.
pub(super) const JUNCTION_DOUBT: f64 = 3.0;
/// The most pieces that one round cuts an interval into. An error that asks for more is usually in one of them.
pub(super) const MOST_PIECES: f64 = 8.0;
/// Few problems need more rounds than this, unless the error is creeping along the mesh.
pub(super) const USUAL_ROUNDS: usize = 5;
/// Eighteen orders of magnitude in time take twenty rounds.
pub(super) const MOST_ROUNDS: usize = 30;
/// The most intervals × (states + controls), which bounds the time of a solve that cannot meet its aim.
pub(super) const LARGEST_MESH: usize = 200_000;
/// An interval over which a state multiplies itself by more would cost the sweeps the square of that in digits.
pub(super) const MOST_GROWTH: f64 = 50.0;
/// Each grid on the way to the user's has this many times the intervals. Not a whole number, so that no two alias alike.
pub(super) const GRID_RATIO: f64 = 4.07;
/// Two meshes whose distances from feasible agree to this share prove that the mesh is not to blame.
pub(super) const SAME_DISTANCE: f64 = 0.05;
/// So many meshes may end without an answer that passes the check.
pub(super) const MOST_FAILURES: usize = 3;
/// A mesh this close to feasible, with no proof that the problem is not, is near the edge of feasibility.
pub(super) const EDGE_DISTANCE: f64 = 1e-6;
/// The share of its size by which each bound is widened on the edge of feasibility. Its square root is the cost's error.
pub(super) const EDGE_MARGIN: f64 = 1e-9;
/// On the edge, bounds that are 1% wider would save more than the whole cost, by their multipliers.
pub(super) const EDGE_PRESSURE: f64 = 100.0;

// Douglas–Rachford.

pub(super) const TOLERANCE: f64 = 1e-8;
/// A fine grid hardly feels where a state's multiplier stands, so on the user's it tries for this share of the tolerance.
pub(super) const SHARPENING: f64 = 0.01;
pub(super) const MAX_ITERATIONS: usize = 2000;
/// The last move counts as the square of this share of it, so that a move of 1% passes.
pub(super) const LAST_MOVE: f64 = 1e-2;
/// A component's size is at least this share of its peak, so that the tolerance stays above rounding.
pub(super) const LEAST_RANGE: f64 = 1e-6;
/// It is also at least this share of what all of the cost could buy of it.
pub(super) const SIZE_FLOOR: f64 = 1e-4;
/// The size of a constraint on states is at least this share of its terms'.
pub(super) const CANCELLATION: f64 = 1e-2;
/// So many iterations without progress end the attempt, or the barrier's from another mesh's optimum.
pub(super) const STALL: usize = 12;

/// The weights of an active row, in units of the cost's own stiffness. They come from a search over a few hundred problems.
#[derive(Clone, Copy)]
pub(super) struct Penalty {
    /// For a row that is active in the first iteration of a cold start, and of a warm one.
    pub cold: f64,
    pub warm: f64,
    /// How much larger that is in each later iteration.
    pub growth: f64,
    pub stiffest: f64,
    /// The weight is also at least this times multiplier / size, so that a point mass is held as firmly as an arc.
    pub firmness: f64,
}

/// A state's neighbours in time push against each other, so its weights have to rise more gently than a control's.
pub(super) const STATE_PENALTY: Penalty =
    Penalty { cold: 0.05, warm: 1e8, growth: 5.0, stiffest: 1e15, firmness: 1e3 };
pub(super) const CONTROL_PENALTY: Penalty =
    Penalty { cold: 30.0, warm: 1e10, growth: 20.0, stiffest: 1e14, firmness: 1e7 };
/// A constraint's multiplier is part of the result, and its rounding grows with its weight.
pub(super) const CONSTRAINT_PENALTY: Penalty =
    Penalty { cold: 30.0, warm: 1e7, growth: 20.0, stiffest: 1e11, firmness: 1e5 };
/// The least factor on the weight of a row that does not hold.
pub(super) const STIFFENING: f64 = 3.0;

/// The weights that are tried on the target, in turn. Most problems need the first; a chain of 12 integrators, the
/// last. A direction that the last cannot move is uncontrollable.
pub(super) const TARGET_STIFFNESS: [f64; 4] = [1e10, 1e15, 1e20, 1e25];
/// The target has to hold more firmly than any bound that pulls against it.
pub(super) const TARGET_FIRMNESS: f64 = 1e12;
/// Small enough for the end to be put exactly on the target without a defect that the check would see.
pub(super) const TARGET_TOLERANCE: f64 = 1e-11;

// The barrier.

/// Steps stop this far along the way to the edge of the interior.
pub(super) const STEP_FRACTION: f64 = 0.995;
/// The first duality gap, in units of the expected cost. Too much costs a few steps; too little stalls.
pub(super) const FIRST_GAP: f64 = 1e5;
/// The same for a start from another mesh's optimum.
pub(super) const WARM_GAP: f64 = 1e-3;
/// The least distance from a bound that is not active at such a start, as a share of the size.
pub(super) const WARM_SLACK: f64 = 0.03;
/// How much more a violation counts than the cost, in the search for the closest trajectory.
pub(super) const VIOLATION_WEIGHT: f64 = 1e9;
/// How far a bound yields in the search for the optimum, relative to the cost's compliance.
pub(super) const REGULARISATION: f64 = 1e-20;
/// The same for a constraint, whose multiplier would be lost in the rounding of a stiffer one.
pub(super) const CONSTRAINT_REGULARISATION: f64 = 1e-12;
/// After so many steps without progress, a proof of infeasibility is worth a try; after so many more, nothing is.
pub(super) const BARRIER_SUSPICION: usize = 6;
pub(super) const BARRIER_STALL: usize = 25;
pub(super) const BARRIER_STEPS: usize = 200;
/// The barrier's residual at which Douglas–Rachford takes over, and the one at which it stops if that fails. It spreads
/// multipliers by the square root of its gap, so it pays to go well past the tolerance.
pub(super) const BARRIER_AIMS: [f64; 2] = [1e-8, 1e-13];
/// The same where R is singular. They have to be well under the damping, which decides where the control jumps.
pub(super) const SINGULAR_BARRIER_AIMS: [f64; 2] = [1e-11, 1e-17];
/// The iterations without progress that Douglas–Rachford then gets.
pub(super) const POLISH_STALL: usize = 3;

// Costs that are no sum of squares.

/// The share of the cost that goes on damping where R is singular. It rounds a jump onto a singular arc over its
/// square root of the horizon, and leaves the sweeps seven digits in a direction that nothing else holds.
pub(super) const DAMPING: f64 = 1e-9;
/// Where R is singular, a control's detail on intervals of up to so many jump widths is taken for the mesh's own.
pub(super) const RINGING: f64 = 8.0;
/// Junctions that are still on the move after so many rounds are chattering, and the result says that it lacks detail.
pub(super) const SINGULAR_ROUNDS: usize = 10;
/// A cost counts as at least this share of what its data suggest, since its terms may cancel or vanish.
pub(super) const LEAST_COST: f64 = 1e-6;
/// A cost that is under this share of it is zero but for the mesh.
pub(super) const HELD_AT_ZERO: f64 = 1e-10;
/// A bound that is this many times what a control seems to need says nothing of its size.
pub(super) const LOOSE_BOUND: f64 = 1e3;
/// A weight, in units of the cost, that holds a row where it is.
pub(super) const RIGID: f64 = 1e14;

// A free final time.

/// The largest ratio between the horizons of neighbouring samples, and between the first sample's and any other's.
pub(super) const SCAN_RATIO: f64 = 1.6;
pub(super) const SCAN_SPAN: f64 = 1e9;
pub(super) const MOST_SAMPLES: usize = 300;
/// The most intervals that a sample spends on following the plant's swings.
pub(super) const SCAN_INTERVALS: usize = 512;
pub(super) const SCAN_TOLERANCE: f64 = 1e-5;
/// How far a sample's coarse mesh may put a cost or a time out, as a share of it.
pub(super) const SCAN_ERROR: f64 = 0.03;
/// The final time has settled when what is left of its error is about this share of what the check measures it by.
pub(super) const SETTLED_DELAY: f64 = 1e-7;
/// A plant is stiff over a horizon of so many of its fastest time constants.
pub(super) const STIFF: f64 = 100.0;
/// The most solves on the way from a sample to its minimum.
pub(super) const MOST_MOVES: usize = 60;

// An infinite horizon.

/// A curve has settled within this share of its swing, or after so many of the closed loop's slowest time constants.
pub(super) const SETTLED: f64 = 0.01;
pub(super) const SETTLING_TIME_CONSTANTS: f64 = 8.0;
/// How far the feedback after the end may pass a bound, as a share of the curve's swing. It matters for a rest on a bound.
pub(super) const TAIL_BREACH: f64 = 1e-6;
/// The horizon may double so often.
pub(super) const MOST_LENGTHENINGS: usize = 14;

// A closed loop.

/// How much more a violation of a softened bound counts than the cost. Much more, and MPC would give up an unstable plant to
/// get back within the bound sooner.
pub(super) const SOFT_WEIGHT: f64 = 100.0;
/// A softened plan that passes each bound by less than this share of its size breaks none.
pub(super) const NO_BREACH: f64 = 1e-6;
