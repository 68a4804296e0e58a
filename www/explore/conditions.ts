import type { Method } from "../solution.ts";

interface Wording {
  title: string;
  meaning: string;
  tex: string;
}

/** How each condition of the optimality check reads, by the name that the result gives it. */
export const CONDITIONS: Record<string, Wording> = {
  dynamics: {
    title: "Dynamics",
    meaning: "The trajectory obeys the system.",
    tex: String.raw`\dot x = Ax + Bu + c`,
  },
  end_points: {
    title: "End points",
    meaning: "It starts and ends where it must.",
    tex: String.raw`x(t_0) = x_0,\quad x(t_f) = x_f`,
  },
  bounds: {
    title: "Bounds",
    meaning: "It stays in the box.",
    tex: String.raw`u_{\min} \le u \le u_{\max},\quad x_{\min} \le x \le x_{\max}`,
  },
  adjoint: {
    title: "Adjoint equation",
    meaning: "The costate carries the cost backwards in time.",
    tex: String.raw`-\dot\lambda = Q\tilde x + Su + A^\top\lambda + \mu^{\max} - \mu^{\min}`,
  },
  transversality: {
    title: "Transversality",
    meaning: "A free end off its bounds is priced by the terminal cost.",
    tex: String.raw`\lambda_i(t_f) = \bigl(Q_f\,\tilde x(t_f)\bigr)_i \ \text{ if } x_i(t_f) \text{ is free}`,
  },
  control_law: {
    title: "Control law",
    meaning: "The control minimises the Hamiltonian.",
    tex: String.raw`u = \operatorname*{arg\,min}_{u_{\min} \le v \le u_{\max}} \tfrac12 v^\top R v + v^\top (B^\top\lambda + S^\top \tilde x)`,
  },
  complementarity: {
    title: "Complementarity",
    meaning: "Only an active bound has a price.",
    tex: String.raw`\mu \ge 0,\quad \mu^{\max}_i (x_{\max} - x)_i = \mu^{\min}_i (x - x_{\min})_i = 0`,
  },
  duality_gap: {
    title: "Duality gap",
    meaning: "The Lagrangian L proves that nothing costs less.",
    tex: String.raw`J(x, u) = \min_{\xi,\,v}\, L(\xi, v, \lambda, \mu)`,
  },
};

export const METHOD_NAMES: Record<Method, string> = {
  auto: "Automatic",
  paper: "Paper’s method",
};
