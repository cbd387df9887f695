#!/bin/sh
# Installs what a make target needs and this machine lacks, and says so.
#
#   setup.sh [R_PACKAGE | bioc:R_PACKAGE | system:COMMAND:APT_PACKAGE | apt:OPTIONAL_PACKAGE]...
#
# With apt, everything comes from the system's packages. Without it, R packages
# come from CRAN and Bioconductor, and anything else is left to the user.
set -eu

have() { command -v "$1" >/dev/null 2>&1; }

fail() {
  echo "$*" >&2
  exit 1
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

updated=false
apt_update() {
  $updated || as_root apt-get update -qq
  updated=true
}

apt_install() {
  echo "Installing with apt: $*"
  apt_update
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

if ! have Rscript; then
  have apt-get || fail "R is missing. Install R 4.2 or later, with its build tools."
  apt_install r-base-dev r-recommended
fi

if ! have cargo; then
  have apt-get || fail "Rust is missing. Install Rust 1.85 or later with rustup."
  apt_update
  # Debian keeps a recent toolchain under this name, where its `cargo` is too old.
  if apt-cache show cargo-web >/dev/null 2>&1; then apt_install cargo-web; else apt_install cargo; fi
fi

installed=" $(Rscript -e 'cat(.packages(all.available = TRUE))') "
from_apt=""
from_r=""
for item in "$@"; do
  name=${item##*:}
  case $item in
    apt:*)
      if have apt-get && ! dpkg -s "$name" >/dev/null 2>&1; then from_apt="$from_apt $name"; fi
      ;;
    system:*)
      tool=${item#system:}
      have "${tool%:*}" && continue
      have apt-get || fail "${tool%:*} is missing. Please install it."
      from_apt="$from_apt $name"
      ;;
    *)
      case $installed in *" $name "*) continue ;; esac
      case $item in bioc:*) source=bioc ;; *) source=cran ;; esac
      from_apt="$from_apt r-$source-$(echo "$name" | tr '[:upper:]' '[:lower:]')"
      from_r="$from_r $name"
      ;;
  esac
done

# The lists are split into words on purpose.
if [ -n "$from_apt" ] && have apt-get; then
  apt_install $from_apt
elif [ -n "$from_r" ]; then
  echo "Installing from CRAN and Bioconductor:$from_r"
  Rscript -e '
    if ("@CRAN@" %in% getOption("repos")) chooseCRANmirror(ind = 1)
    setRepositories(ind = 1:4)
    install.packages(commandArgs(TRUE))
    stopifnot(commandArgs(TRUE) %in% .packages(all.available = TRUE))' $from_r
fi
