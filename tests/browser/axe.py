from axe_playwright_python.sync_playwright import Axe

SCRIPT = Axe().axe_script
# Colours in mid-transition have less contrast than those that stay.
VIOLATIONS = """async () => {
    const moving = document.getAnimations().filter(each => each instanceof CSSTransition);
    await Promise.allSettled(moving.map(each => each.finished));
    const found = await axe.run({resultTypes: ["violations"]});
    return found.violations.map(each => [each.id, each.nodes[0].html.slice(0, 120)]);
}"""


def violations(page):
    page.evaluate(SCRIPT)
    return page.evaluate(VIOLATIONS)
