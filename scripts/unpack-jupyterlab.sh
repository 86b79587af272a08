#!/usr/bin/env bash
# Debian 12 has no JupyterLab. This unpacks Debian 13's into a folder, without installing it, for `npm run test:lab`.
# It needs the package python3-jupyterlab-server. Usage: scripts/unpack-jupyterlab.sh DIR
set -euo pipefail
mkdir -p "$1"
cd "$1"
[ -x bin/jupyter-lab ] && exit 0

mkdir -p apt/lists/partial apt/cache bin
# The mirror is the one that this machine already takes Debian from.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >apt/sources.list
apart=(-qq -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$PWD/apt/lists"
  -o "Dir::Cache=$PWD/apt/cache" -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
apt-get "${apart[@]}" update
(cd apt && apt-get "${apart[@]}" download jupyterlab)
dpkg-deb --extract apt/*.deb root
rm -r apt

# JupyterLab's own launcher needs a newer jupyter-server, but its pages run under this plainer one.
cat >bin/jupyter-lab <<'PYTHON'
#!/usr/bin/python3
import pathlib, sys
root = pathlib.Path(__file__).resolve().parent.parent / "root"
from jupyterlab_server import LabServerApp
from jupyter_core.paths import jupyter_config_dir
lab = root / "usr/share/jupyter/lab"
pages = dict(static_dir="static", templates_dir="static", schemas_dir="schemas", themes_dir="themes", app_settings_dir="settings")
sys.argv += [f"--LabServerApp.{name}={lab / folder}" for name, folder in pages.items()]
sys.argv += [f"--LabServerApp.{name}_dir={jupyter_config_dir()}/{name}" for name in ["user_settings", "workspaces"]]
if "--version" in sys.argv: sys.exit(0)
LabServerApp.launch_instance()
PYTHON
chmod +x bin/jupyter-lab
