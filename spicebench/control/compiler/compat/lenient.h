/* Read before a controller that does not compile alone: what PSIM and Visual Studio take for granted. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Everyday names in control code, which this C library has taken for functions. */
#define y0 sb_own_y0
#define y1 sb_own_y1
#define yn sb_own_yn
#define j0 sb_own_j0
#define j1 sb_own_j1
#define jn sb_own_jn
#define gamma sb_own_gamma
#define index sb_own_index
#define finite sb_own_finite
#define random sb_own_random

#define sprintf_s snprintf
#define _snprintf snprintf
#define printf_s printf
#define fprintf_s fprintf
#define sscanf_s sscanf
#define strcpy_s(target, size, text) snprintf(target, size, "%s", text)
#define fopen_s(file, name, mode) ((*(file) = fopen(name, mode)) == NULL)
#define _stricmp strcasecmp
#define _isnan isnan
#define _finite isfinite
#define __min(a, b) ((a) < (b) ? (a) : (b))
#define __max(a, b) ((a) > (b) ? (a) : (b))
