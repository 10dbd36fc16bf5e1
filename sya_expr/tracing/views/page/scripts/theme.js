// Light or dark: as the system has it, until the user chooses. The choice outlasts a reload.
import { byId } from "./dom.js";

const THEME_KEY = "sya-expr theme";

function storedTheme() {
  try {
    return localStorage.getItem(THEME_KEY);
  } catch {
    return null; // a notebook's frame has no storage
  }
}

function storeTheme(theme) {
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // It then holds for this visit alone.
  }
}

export function connectTheme() {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  let chosen = storedTheme();
  const isDark = () => (chosen ? chosen === "dark" : systemIsDark.matches);
  const apply = () => document.documentElement.classList.toggle("dark", isDark());

  byId("theme").addEventListener("click", () => {
    chosen = isDark() ? "light" : "dark";
    storeTheme(chosen);
    apply();
  });
  systemIsDark.addEventListener("change", apply);
  apply();
}
