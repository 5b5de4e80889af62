/* Random123 refuses a CPU that it has not heard of. For this one it uses only plain C. */
#define __s390x__
#include_next <Random123/philox.h>
#undef __s390x__
