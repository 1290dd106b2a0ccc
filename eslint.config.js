import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig([
  globalIgnores(["**/target/", "**/.venv/"]),
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["src/**"], languageOptions: { globals: globals.browser } },
  // These run in Node, and pass functions to the page.
  {
    files: ["tests/**", "docs/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
]);
