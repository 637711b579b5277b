/* Read before every controller: the words of Microsoft's compiler, which mean nothing here. */
#define __declspec(attribute)
#define _declspec(attribute)
#define __stdcall
#define _stdcall
#define __cdecl
#define _cdecl
#define __fastcall
#define __forceinline inline
#define _inline inline
#define __int8 char
#define __int16 short
#define __int32 int
#define __int64 long long

/* Firmware keeps its own main, which is never called and may be of any type. */
#define main sb_own_main
