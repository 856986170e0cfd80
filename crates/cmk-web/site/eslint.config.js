import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  js.configs.recommended,
  ...typescript.configs.recommended,
  // Tests run in Node, and hand functions to the page.
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
