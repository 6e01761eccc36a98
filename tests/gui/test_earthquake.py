"""The earthquake check, from its dialog to its report."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from rangka.model.cases import Combination, Spectrum, SpectrumCase

pytestmark = pytest.mark.usefixtures("unpainted")

FRAME = "Concrete special moment frame (SRPMK)"


def offered(box):
    return [box.itemText(number) for number in range(box.count())]


def paste(user, caption, text):
    table = user.editor(caption).table
    QApplication.clipboard().setText(text)
    user.click_item(table, table.model().index(0, 0))
    user.key("Ctrl+V", table)


def open_check(user, key):
    checks = user.window.checks
    user.click_item(checks.tree, checks.tree.indexFromItem(checks.items[key]))
    return checks.details.working.toPlainText()


def test_the_dialog_follows_what_is_typed(building):
    user = building
    user.command("checks")
    assert "Define > Earthquake" in user.window.checks.message.text()
    user.press("Define Earthquake")
    dialog, picture = user.dialog, user.dialog.picture
    user.fill("Ss", 0.78)
    user.fill("S1", 0.38)
    user.click_tab("Soil")
    paste(user, "Soil log", "10\tSoft clay\t4\t\t20\n20\tsand\t12\n")
    assert "class SE" in dialog.soil_class.text()
    assert "SDS 0.6635" in picture.figures.text() and "category D" in picture.category.text()

    user.click_tab("General")
    user.fill("System in X", FRAME)
    user.fill("System in Y", "Concrete ordinary moment frame (SRPMB)")
    assert [cell.text() for cell in picture.factors[0]] == ["8", "3", "5.5", "1.3", "none"]
    assert picture.factors[1][-1].text() == "not permitted in category D"
    user.press("SNI 2002")
    assert "zone" in picture.problem.text()
    user.fill("Zone", 3)
    assert [line.label for line in picture.chart.chart.series] == ["SNI 2019", "SNI 2002"]

    systems = len(offered(user.editor("System in X").box))
    user.fill("Edition", "SNI 03-1726-2002")
    assert len(offered(user.editor("System in X").box)) < systems
    assert not dialog.form_of("redundancy_x").applies("redundancy_x")
    user.fill("Edition", "SNI 1726:2019")

    user.fill("Site class", "SF: needs a site study")
    assert not picture.chart.isVisible()
    user.press("OK")
    assert "site-specific" in dialog.error.text()
    user.press("Enter Its Table")
    paste(user, "Points", "0\t0.3\n0.2\t0.7\n1\t0.7\n5\t0.14\n")
    user.ok()
    assert picture.chart.chart.series[0].label == "Site study"
    user.ok()
    assert user.model.earthquake.site_spectrum == "Site study" and "EX" in user.model.all(SpectrumCase)

    user.command("design-earthquake")
    user.press("Remove Earthquake")
    assert user.model.earthquake is None and not user.model.all(SpectrumCase)
    user.key("Ctrl+Z")
    assert user.model.earthquake.site == "SF"

    user.command("define-spectra")
    user.press("Add")
    user.fill("Source", "SNI 03-1726-2002")
    user.fill("Site class", "SD")
    user.fill("Zone", 4)
    assert "Am 0.70" in user.dialog.preview.figures.text()
    user.ok()
    assert any(spectrum.zone == 4 for spectrum in user.model.all(Spectrum).values())


def test_checks_from_the_run_to_the_report(building, tmp_path, monkeypatch):
    user, checks = building, building.window.checks
    with user.document.edit("Earthquake") as model:
        model.set_earthquake(site="SE", ss=0.78, s1=0.38, system_x="concrete-ordinary-frame")
    user.command("report")
    assert "Run the analysis" in user.dialog.text()
    user.press("OK")
    user.command("wind")
    user.fill("Basic wind speed", 40)
    user.press("OK and Run")
    user.wait(lambda: checks.items)
    assert checks.isVisible() and checks.chosen.key == "system-x" and checks.counts["fail"].text() == "2 fail"

    assert "Cd × δe/Ie" in open_check(user, "drift-x")
    story = checks.chosen.stories[0]
    assert user.document.selection and user.view("plan").place.name == story
    user.click_tab("Chart")
    assert any(line.limit for line in checks.details.charts[0].chart.series)
    user.command("units-kip-in")
    assert " in" in open_check(user, "drift-x") and " mm" not in open_check(user, "drift-x")
    user.click(checks.counts["fail"])
    assert [key for key, item in checks.items.items() if not item.isHidden()] == ["system-x", "system-y"]

    user.command("subject-loads")
    user.choose(user.window.display_bar.case, "EX static")
    assert len(user.view("3d").marks.arrows) == 3
    user.command("story-plots")
    plots = user.window.story_plots
    user.choose(plots.plot, "Design drift")
    user.wait(lambda: plots.chart.chart.title == "Design drift")
    assert not plots.cases.isEnabled()
    plots.close()
    user.command("tables")
    tables = user.window.tables
    user.choose(tables.chooser, user.document.results.table("irregularities").title)
    user.wait(lambda: "Present" in tables.results.headings)
    present = tables.results.headings.index("Present")
    assert {tables.results.text(line, present) for line in tables.results.order} == {"no", "unknown"}

    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    user.command("report")
    report = user.dialog
    for name, box in report.sections.items():
        if name != "summary":
            user.click(box)
    user.choose(report.format, "Word document (DOCX)")
    user.press("Write")
    user.choose_file(tmp_path / "report.docx")
    user.wait(lambda: report.outcome.isVisible() or report.error.isVisible())
    assert not report.error.text() and (tmp_path / "report.docx").stat().st_size
    user.press("Open Report")
    assert opened == [str(tmp_path / "report.docx")]

    open_check(user, "system-x")
    user.click(checks.details.answer)
    assert user.dialog.focusWidget() is user.editor("System in X").box
    user.fill("System in X", FRAME)
    user.ok()
    assert checks.stale.isVisible()
    user.command("report")
    assert "Run it again" in user.dialog.text()
    user.press("OK")
    user.key("Ctrl+Z")
    assert not checks.stale.isVisible()


def test_generated_records_are_marked_and_kept_from_edits(building):
    user = building
    with user.document.edit("Earthquake") as model:
        model.set_earthquake(site="SD", ss=0.75, s1=0.3, system_x="concrete-special-frame")
    user.click_tree("Load patterns", "Generated", "EX static")
    assert "Generated" in user.window.properties.note.text() and not user.editor("Type").isEnabled()

    user.command("subject-loads")
    user.choose(user.window.display_bar.case, "EX static")
    assert "F5" in user.view("3d").marks.caption[-1]
    user.command("story-load")
    assert offered(user.editor("Pattern").box) == ["Dead", "SDL", "Live"] and user.editor("Pattern").get() == "Dead"
    user.press("Cancel")

    user.command("define-combinations")
    listing = user.dialog
    user.click_row(listing.table.view, "U2")
    cell = listing.table.view.currentIndex().siblingAtColumn(listing.table.cells.keys.index("terms"))
    assert cell.data() == "1.2 Dead + 1.2 SDL + 1.6 Live" and not cell.flags() & Qt.ItemFlag.ItemIsEditable
    assert "only its name" in listing.note.text()
    user.press("Copy")
    user.fill("Name", "Mine")
    user.fill("Method", "SRSS")
    user.fill("Purpose", "Allowable")
    user.ok()
    user.press("Close")
    mine = user.model.get(Combination, "Mine")
    assert (mine.method, mine.purpose, mine.generated) == ("srss", "allowable", "")

    user.command("define-spectrum_cases")
    user.press("Add")
    user.fill("Scale in X", "1/8")
    user.fill("Accidental eccentricity", "5%")
    user.ok()
    user.click_row(user.dialog.table.view, "RS")
    user.press("Modify")
    assert user.editor("Accidental eccentricity").get() == 0.05
    user.fill("Scaled to", "For forces")
    user.ok()
    assert [case.scaling for case in user.model.all(SpectrumCase).values() if not case.generated] == ["forces"]
