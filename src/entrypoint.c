// R looks for R_init_fabcr in the shared library. Calling into Rust from here
// also keeps the linker from dropping the static library.

void R_init_fabcr_extendr(void *dll);
void register_extendr_panic_hook(void);

void R_init_fabcr(void *dll) {
  register_extendr_panic_hook();
  R_init_fabcr_extendr(dll);
}
