/* Users' text within a command that is printed for them to run. */
#ifndef DVFSIM_OUTPUT_SHELL_WORD_H
#define DVFSIM_OUTPUT_SHELL_WORD_H

/* `text` as one word for a POSIX shell, quoted only if need be. The caller frees it. */
char *shell_word(const char *text);

#endif
