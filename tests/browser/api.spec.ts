// The public JavaScript API, in Node, a page and a worker.

import { execFileSync, execSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { build } from "vite";

import { readCase } from "./support/cases.ts";
import { expect, test } from "./support/fixtures.ts";
import { importPackage } from "./support/package.ts";
import { DIST } from "./support/server.ts";

/** Moving a unit mass a unit distance in unit time takes u = 6 − 12t, at a cost of 6. */
const LEAST_ENERGY = {
  tf: 1,
  A: [
    [0, 1],
    [0, 0],
  ],
  B: [[0], [1]],
  R: [1],
  x0: [0, 0],
  xf: [1, 0],
};

const ENTRY = pathToFileURL(join(DIST, "pkg/lqsplit.js")).href;

function runNode(...parameters: string[]): string {
  return execFileSync(process.execPath, parameters, { encoding: "utf8", env: { NO_COLOR: "1" } }).trim();
}

function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

test.describe("in Node", () => {
  let lqsplit;
  test.beforeAll(async () => {
    lqsplit = await import(ENTRY);
  });

  test("exports only the public API", () => {
    expect(Object.keys(lqsplit).sort()).toEqual([
      "default",
      "gains",
      "init",
      "initSync",
      "simulate",
      "solve",
      "solveTyped",
    ]);
  });

  const ways = [
    "",
    "await init()",
    "await init(bytes)",
    "await init({ module_or_path: bytes })",
    "initSync(bytes)",
    "initSync({ module: new WebAssembly.Module(bytes) })",
  ];
  for (const way of ways) {
    test(`solves after ${way || "no initialisation"}`, () => {
      const script = `
        import { readFileSync } from "node:fs";
        import init, { initSync, solve } from "${ENTRY}";
        const bytes = readFileSync(new URL("lqsplit_bg.wasm", "${ENTRY}"));
        ${way};
        console.log(solve(${JSON.stringify(LEAST_ENERGY)}).cost);`;
      expect(Number(runNode("--input-type=module", "--eval", script))).toBeCloseTo(6, 3);
    });
  }

  test("gives plain arrays with a row for each time", () => {
    const result = lqsplit.solve(LEAST_ENERGY);
    expect(JSON.parse(JSON.stringify(result.x))).toHaveLength(result.t.length);
    expect([result.t, result.x, result.x[0], result.residuals].every(Array.isArray)).toBe(true);
    const errors = result.t.map((t, k) => Math.abs(result.u[k][0] - (6 - 12 * t)));
    expect(Math.max(...errors)).toBeLessThan(0.01);
    expect(result.seconds).toBeGreaterThan(0);
  });

  for (const name of ["oscillator-2", "jacobson-lele", "brake-infeasible"]) {
    test(`gives the command line's result, digit for digit, on ${name}`, () => {
      const command = ["run", "--quiet", "--", "solve", `tests/data/cases/${name}.json`, "--format", "json"];
      const { stdout } = spawnSync("cargo", command, { encoding: "utf8", maxBuffer: Infinity });
      expect({ ...lqsplit.solve(readCase(name)), seconds: 0 }).toEqual({ ...JSON.parse(stdout), seconds: 0 });
    });
  }

  test("reads the other ways that JavaScript spells a problem", () => {
    const expected = lqsplit.solve(LEAST_ENERGY).cost;
    const spellings = [
      JSON.stringify(LEAST_ENERGY),
      { ...LEAST_ENERGY, xf: Float64Array.of(1, 0), A: [Int8Array.of(0, 1), Int8Array.of(0, 0)] },
      { ...LEAST_ENERGY, u_min: [-Infinity], u_max: Infinity, x_max: [null, Infinity] },
      { ...LEAST_ENERGY, Q: undefined, solver: { intervals: undefined } },
      { ...LEAST_ENERGY, tf: "T", params: new Map([["T", 1]]) },
      { ...LEAST_ENERGY, tf: 1n, A: "[0 1; 0 0]" },
    ];
    expect(spellings.map((problem) => lqsplit.solve(problem).cost)).toEqual(spellings.map(() => expected));
  });

  const mistakes = [
    ["NaN as a bound", { u_max: [NaN] }, "u_max"],
    ["NaN at the end", { xf: [1, NaN] }, "xf"],
    ["undefined in a list", { xf: [1, undefined] }, "xf"],
    ["a list with holes", { x_max: new Array(2) }, "x_max"],
    ["an infinite start", { x0: [Infinity, 0] }, "x0"],
    ["an infinite weight", { R: [Infinity] }, "R"],
    ["a function as an entry", { u_max: [(t) => t] }, "u_max"],
    ["a required key left undefined", { tf: undefined }, "tf"],
    ["NaN as a setting", { solver: { tolerance: NaN } }, "solver.tolerance"],
    ["a negative weight", { R: [-1] }, "R"],
    ["NaN as the final time", { tf: NaN }, "tf"],
    ["NaN at the start", { x0: [NaN, 0] }, "x0"],
    ["NaN as a constraint's limit", { constraints: [{ x: [1, 0], max: NaN }] }, "constraints.1.max"],
  ];
  for (const [mistake, change, field] of mistakes) {
    test(`names the field for ${mistake}`, () => {
      const error = thrownBy(() => lqsplit.solve({ ...LEAST_ENERGY, ...change }));
      expect(error).toBeInstanceOf(Error);
      expect(error).toMatchObject({ name: "InputError", field, message: expect.stringContaining(field) });
    });
  }

  test("takes null as a free final time", () => {
    const result = lqsplit.solve({
      ...LEAST_ENERGY,
      R: undefined,
      u_min: -1,
      u_max: 1,
      tf: null,
      time_cost: 1,
    });
    expect(result.status).toBe("solved");
    expect(result.t.at(-1)).toBeCloseTo(2, 5);
  });

  test("names an unknown key and the nearest known one", () => {
    expect(() => lqsplit.solve({ ...LEAST_ENERGY, umax: [1] })).toThrow(/umax.*u_max/);
  });

  test("refuses what is no problem at all, and works afterwards", () => {
    for (const problem of [undefined, null, 3, [], "{"]) {
      expect(thrownBy(() => lqsplit.solve(problem))).toMatchObject({ name: "InputError" });
    }
    expect(lqsplit.solve(LEAST_ENERGY).status).toBe("solved");
  });

  test("has types that stand alone", ({ site }) => {
    const program = join(site.folder, "use.mts");
    writeFileSync(
      program,
      `import { solve, type Problem } from "./pkg/lqsplit.js";
       const problem: Problem = ${readFileSync("tests/data/cases/oscillator-2.json", "utf8")};
       export const states: number[][] = solve(problem).x;
       solve({ ...problem, tf: { max: 2 }, time_cost: 1, constraints: [{ x: [1, 0], max: 1, at: "tf" }] });
       solve({ tf: null, A: 0, B: 1, fuel_cost: 1, periodic: true }).switching.jumps.map(({ time }) => time);
       // @ts-expect-error
       solve({ ...problem, umax: [1] });`,
    );
    const options = ["--ignoreConfig", "--strict", "--noEmit", "--module", "nodenext"];
    expect(runNode("node_modules/typescript/bin/tsc", ...options, program)).toBe("");
  });
});

test("a page is told to initialise first, and then solves", async ({ page, site }) => {
  const lqsplit = await importPackage(page, site);
  const cost = () => lqsplit.evaluate(({ solve }, problem) => solve(problem).cost, LEAST_ENERGY);
  await expect(cost()).rejects.toThrow("await init()");
  await lqsplit.evaluate(({ init }) => init());
  expect(await cost()).toBeCloseTo(6, 3);
});

test("it solves after `npm install` and a user's Vite build", async ({ page, site }) => {
  const root = join(site.folder, "app");
  mkdirSync(root);
  const files = {
    "package.json": "{}",
    "index.html": '<!doctype html><script type="module" src="./main.js"></script>',
    "main.js": `import init, { solve } from "lqsplit";
      init().then(() => (document.title = solve(${JSON.stringify(LEAST_ENERGY)}).cost.toFixed(2)));`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  // With --install-links, npm packs the folder as it would for publishing.
  execSync("npm install --install-links --offline --no-audit ../pkg", { cwd: root });
  await build({ root, base: "./", configFile: false, logLevel: "error" });

  await page.goto("app/dist/");
  await expect(page).toHaveTitle("6.00");
});

test("a worker solves", async ({ page, site }) => {
  writeFileSync(
    join(site.folder, "solve-worker.js"),
    `import init, { solve } from "./pkg/lqsplit.js";
     onmessage = ({ data }) => init().then(() => postMessage(solve(data)));`,
  );
  await importPackage(page, site);
  const cost = await page.evaluate((problem) => {
    const worker = new Worker("solve-worker.js", { type: "module" });
    worker.postMessage(problem);
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data.cost)));
  }, LEAST_ENERGY);
  expect(cost).toBeCloseTo(6, 3);
});

test("a typed result has the numbers of the rows", async () => {
  const { solve, solveTyped } = await import(ENTRY);
  const [rows, typed] = [solve(LEAST_ENERGY), solveTyped(LEAST_ENERGY)];
  expect(typed.cost).toBeCloseTo(6, 6);
  expect(typed.t).toEqual(Float64Array.from(rows.t));
  expect(typed.x).toEqual({ width: 2, values: Float64Array.from(rows.x.flat()) });
  expect(thrownBy(() => solveTyped({ ...LEAST_ENERGY, tf: -1 }))).toMatchObject({ field: "tf" });
});

test("gains and a closed loop come from the package, and a bad scenario names its key", async () => {
  const { gains, simulate } = await import(ENTRY);
  const regulator = { ...LEAST_ENERGY, Q: [1, 1], x0: [1, 0], tf: Infinity, xf: undefined };
  const { steady, structure } = gains(regulator);
  expect(steady?.K[0]?.[1]).toBeCloseTo(Math.sqrt(3), 9);
  expect(structure?.controllable).toBe(true);
  expect(simulate(regulator, { controller: "lqr" }).cost).toBeCloseTo(Math.sqrt(3) / 2, 9);
  expect(thrownBy(() => simulate(regulator, { controller: "mpc", sample: NaN }))).toMatchObject({
    name: "InputError",
    field: "sample",
  });
});
