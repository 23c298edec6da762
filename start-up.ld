/* Gathers the code that plain mode runs, so that it maps less of the binary. The system maps 64 KB
   or more at each page fault, and this code would otherwise be spread over 6 MB.

   The patterns match mangled names. One that matches nothing does no harm. */
SECTIONS {
  .text.plain : {
    /* The entry point, and the application outside the notebook. */
    *crt1.o(.text .text.*) *crtbegin*.o(.text .text.*) *(.text.main)
    *(.text.*4bcnb3run* .text.*4bcnb3cli* .text.*4bcnb5plain* .text.*4bcnb6system*)
    *(.text.*bcnb..plain* .text.*bcnb..system*)

    /* The standard library's arguments, environment, streams, exit and vectors. */
    *(.text.*3std3sys4args* .text.*3std3env* .text.*3std3sys3env* .text.*3std4path*)
    *(.text.*3std2io5stdio* .text.*3std2io8buffered* .text.*std..io..buffered* .text.*6memchr*)
    *(.text.*3std2rt* .text.*3std7process4exit* .text.*3std3sys4exit* .text.*14stack_overflow*)
    *(.text.*3std*once* .text.*3std3sys12thread_local* .text.*3std3sys6random*)
    *(.text.*5alloc7raw_vec* .text.*5alloc3vec* .text.*drop_slow*)

    /* The inner loop is up to a quarter slower if its dispatch straddles two cache lines. From this
       offset it does not, with Rust 1.95. After changing the loop, try 0, 16, 32 and 48 with
       `cargo bench --bench race -- bc --only=loop`. */
    . = ALIGN(64) + 32;
    *(.text.*run_inner_loop*)

    /* The rest of the engine, without its notation and its dc. */
    *(.text.*11bcnb_engine6syntax* .text.*11bcnb_engine7compile* .text.*11bcnb_engine8bytecode*)
    *(.text.*11bcnb_engine7session* .text.*11bcnb_engine7runtime* .text.*11bcnb_engine2vm*)
    *(.text.*11bcnb_engine4host* .text.*11bcnb_engine10supervisor* .text.*11bcnb_engine6number*)
    *(.text.*11bcnb_engine7options* .text.*11bcnb_engine7dialect* .text.*11bcnb_engine7nesting*)
    *(.text.*bcnb_engine..* .text.*core..iter* .text.*4core4iter* .text.*4core3ops*)
    *(.text.*11bcnb_engine7library*)
  }
} INSERT BEFORE .text;
