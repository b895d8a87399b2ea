"""What every page must pass."""

from axe_playwright_python.base import AXE_SCRIPT

# Rules that can only find lesser faults are not run, and nothing but the findings is sent back.
SERIOUS_FAULTS = """async () => {
  // Text that is still fading in has too little contrast.
  const fades = document.getAnimations().filter((each) => each instanceof CSSTransition);
  await Promise.allSettled(fades.map((each) => each.finished));
  const rules = axe._audit.rules.filter(({ impact }) => ["minor", "moderate"].includes(impact));
  const { violations } = await axe.run({
    rules: Object.fromEntries(rules.map(({ id }) => [id, { enabled: false }])),
    resultTypes: ["violations"], selectors: false, preload: false,
  });
  return violations.map(({ id, nodes }) => [id, nodes[0].html]);
}"""


def serious_faults(page):
    """axe-core's serious and critical findings, each with the first element at fault."""
    page.wait_for_load_state()
    page.evaluate(f"() => {{ {AXE_SCRIPT}\n}}")
    return page.evaluate(SERIOUS_FAULTS)


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]
