import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/target", "dist", "test-results"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: { eqeqeq: ["error", "smart"], "no-eval": "error", "no-new-func": "error" },
  },
  {
    files: ["www/**/*.{ts,tsx}", "bench/**/*.ts", "xtask/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/no-non-null-assertion": "error" },
  },
  {
    // A forgotten `await` makes a test pass without checking anything.
    files: ["tests/**/*.ts"],
    languageOptions: { parserOptions: { project: "tests/browser/tsconfig.json" } },
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
);
