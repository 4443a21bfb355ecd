import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", ".build/"] },
  js.configs.recommended,
  { files: ["command-api/console/**"], languageOptions: { globals: { ...globals.browser, d3: "readonly", CodeMirror: "readonly" } } },
  { files: [".ci/**", "examples/**"], languageOptions: { globals: globals.node } },
];
