/* Runs Python inside a program that has our name and icon. It is built twice: with WINDOWED as
   "QCoE Desktop.exe", and without as bin\qcoe.exe, whose folder goes on the PATH with no
   python.exe in it. */
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#ifdef WINDOWED
#define RUNTIME L"\\runtime"
#define ENTRY L"main_windowed"
#else
#define RUNTIME L"\\..\\runtime"
#define ENTRY L"main"
#endif
#define LONGEST 32768

/* Child processes are started with sys.executable, so that must be Python itself. */
static wchar_t code[] = L"import sys; sys.executable = sys.prefix + '\\\\python.exe'; "
                        L"import qcoe_desktop.cli as cli; sys.exit(cli." ENTRY L"())";

static int fail(void) {
    const wchar_t *message = L"Part of QCoE Desktop is missing. Install it again.";
#ifdef WINDOWED
    MessageBoxW(NULL, message, L"QCoE Desktop", MB_ICONERROR);
#else
    fwprintf(stderr, L"%ls\n", message);
#endif
    return 1;
}

int wmain(int count, wchar_t **given) {
    static wchar_t own[LONGEST + 32], path[LONGEST + 32];
    if (!GetModuleFileNameW(NULL, own, LONGEST)) return fail();
    wcscpy(wcsrchr(own, L'\\'), RUNTIME);
    if (!GetFullPathNameW(own, LONGEST, path, NULL)) return fail();
    AddDllDirectory(path); /* for the Visual C++ runtime */
    wcscat(path, L"\\python311.dll");
    HMODULE python = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    int (*start)(int, wchar_t **) = python ? (void *)GetProcAddress(python, "Py_Main") : NULL;
    wchar_t **words = calloc(count + 3, sizeof *words);
    if (!start || !words) return fail();
    words[0] = given[0];
    words[1] = L"-c";
    words[2] = code;
    for (int each = 1; each < count; each++) words[each + 2] = given[each];
    return start(count + 2, words);
}
