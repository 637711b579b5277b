/* Stands in for windows.h and its like: enough for a DllMain and the usual type names. */
#ifndef SPICEBENCH_WINDOWS_H
#define SPICEBENCH_WINDOWS_H

#include <stddef.h>
#include <stdint.h>

typedef int BOOL, INT;
typedef unsigned int UINT;
typedef char CHAR, TCHAR, *LPSTR;
typedef const char *LPCSTR, *LPCTSTR;
typedef int8_t INT8;
typedef uint8_t BOOLEAN, BYTE, UCHAR, UINT8;
typedef int16_t SHORT, INT16;
typedef uint16_t WORD, USHORT, UINT16;
typedef int32_t LONG, INT32;
typedef uint32_t DWORD, ULONG, UINT32;
typedef long long INT64, LONG64, LONGLONG;
typedef unsigned long long DWORD64, UINT64, ULONG64, ULONGLONG;
typedef float FLOAT;
typedef double DOUBLE;
typedef void *HANDLE, *HINSTANCE, *HMODULE, *LPVOID, *PVOID;

#define VOID void
#define WINAPI
#define APIENTRY
#define CALLBACK
#define UNREFERENCED_PARAMETER(name) (void)(name)
#define DisableThreadLibraryCalls(module) ((void)(module), 1)
#define OutputDebugString(text) (void)(text)
#define OutputDebugStringA(text) (void)(text)
#define MAX_PATH 260
#define DLL_PROCESS_DETACH 0
#define DLL_PROCESS_ATTACH 1
#define DLL_THREAD_ATTACH 2
#define DLL_THREAD_DETACH 3

#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif

#if !defined(NOMINMAX) && !defined(min)
#ifdef __cplusplus /* Macros would break the standard headers. */
template <class A, class B> inline auto min(A a, B b) -> decltype(a + b) { return a < b ? a : b; }
template <class A, class B> inline auto max(A a, B b) -> decltype(a + b) { return a > b ? a : b; }
#else
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif
#endif

#endif
