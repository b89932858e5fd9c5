import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: ["error", "smart"], "prefer-const": ["error", { destructuring: "all" }] } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
