# Run by `configure`: checks the Rust toolchain and writes src/Makevars.

windows <- .Platform$OS.type == "windows"
home <- Sys.getenv(if (windows) "USERPROFILE" else "HOME")
Sys.setenv(
  PATH = paste(
    Sys.getenv("PATH"),
    file.path(home, ".cargo", "bin"),
    sep = .Platform$path.sep
  )
)

first_version <- function(text) {
  package_version(regmatches(text, regexpr("[0-9]+(\\.[0-9]+)+", text)))
}

needed <- first_version(read.dcf("DESCRIPTION", "SystemRequirements"))

tool_version <- function(tool) {
  report <- tryCatch(
    system2(tool, "--version", stdout = TRUE),
    condition = function(problem) character()
  )
  if (length(report) == 0) {
    stop(
      "fabcr needs Rust ",
      needed,
      " or later, and `",
      tool,
      "` does not run. ",
      "Install Rust with rustup (https://rustup.rs), then try again.",
      call. = FALSE
    )
  }
  message("Using ", report[[1]])
  first_version(report[[1]])
}

if (min(tool_version("cargo"), tool_version("rustc")) < needed) {
  stop(
    "fabcr needs Rust ",
    needed,
    " or later. ",
    "Run `rustup update`, then try again.",
    call. = FALSE
  )
}

arm <- R.version$arch == "aarch64"
target <- if (arm) "aarch64-pc-windows-gnullvm" else "x86_64-pc-windows-gnu"

# R on Windows links with a GNU toolchain, and Rust's installer sets up only
# Microsoft's. rustc names the folder whether or not the target is installed.
has_target <- function(target) {
  folder <- suppressWarnings(system2(
    "rustc",
    c("--print", "target-libdir", "--target", target),
    stdout = TRUE
  ))
  length(list.files(folder, "^libstd")) > 0
}

if (windows && !has_target(target)) {
  stop(
    "fabcr needs Rust's target ",
    target,
    ". Run `rustup target add ",
    target,
    "`, then try again.",
    call. = FALSE
  )
}

makevars <- if (windows) "src/Makevars.win" else "src/Makevars"
vendored <- file.exists("src/rust/vendor.tar.xz")
text <- sub(
  "@CARGO_FLAGS@",
  if (vendored) "--locked --offline" else "--locked",
  readLines(paste0(makevars, ".in")),
  fixed = TRUE
)
text <- sub("@RUST_TARGET@", target, text, fixed = TRUE)
connection <- file(makevars, "wb")
writeLines(text, connection)
close(connection)
