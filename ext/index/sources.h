/* The index's part of the unity build. */
#include "grams.c"
#include "plan.c"
#include "tokens.c"

#include "../functions/index.c"
