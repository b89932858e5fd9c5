"""Has LibreOffice open a file and save it in another format."""

import subprocess
import tempfile
from pathlib import Path

SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale"><value>{locale}</value></prop>
</item></oor:items>"""


def save_as(
    files: list[Path], target: str, folder: Path, locale: str = "en-US", source: str | None = None
) -> None:
    """`target` and `source` are filters, as `--convert-to` and `--infilter` take them."""
    with tempfile.TemporaryDirectory() as profile:
        user = Path(profile, "user")
        user.mkdir()
        (user / "registrymodifications.xcu").write_text(SETTINGS.format(locale=locale))
        command = ["soffice", f"-env:UserInstallation={Path(profile).as_uri()}", "--headless"]
        command += [f"--infilter={source}"] if source else []
        command += ["--convert-to", target, "--outdir", str(folder), *map(str, files)]
        subprocess.run(command, check=True, capture_output=True)


def csv_filter(delimiter: str, charset: int = 76) -> str:
    """Cells as they are shown, in a file for each sheet. Charset 76 is UTF-8, 1 is windows-1252."""
    options = f"{ord(delimiter)},34,{charset},1,,0,false,true,true,false,false,-1"
    return f"csv:Text - txt - csv (StarCalc):{options}"
