import os
import subprocess
import sys
from pathlib import Path

MANAGE = Path(__file__).parents[2] / "manage.py"


def test_thai_is_printed_under_an_ascii_locale(tmp_path):
    (path := tmp_path / "list.csv").write_text("name,province\nบ้านดู่,57\n", encoding="utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    environment = os.environ | ascii_only | {"QUAKESCREEN_DATA": str(tmp_path)}
    assert "บ้านดู่".encode() in subprocess.check_output(
        [sys.executable, MANAGE, "score", path], env=environment
    )
