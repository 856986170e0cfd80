// Tabs as screen readers and keyboards expect them: one stop for Tab, and arrows between them.

import { byId } from "../dom.ts";

export function setUpTabs(list: HTMLElement, changed: () => void): void {
  const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];

  function select(chosen?: HTMLElement): void {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
    chosen?.focus();
    changed();
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", ({ key }) => {
      if (key === "ArrowLeft") select(tabs.at(index - 1));
      if (key === "ArrowRight") select(tabs[(index + 1) % tabs.length]);
    });
  });
}
