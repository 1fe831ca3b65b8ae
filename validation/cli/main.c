#include "cli/command.h"

int main(int count, char *words[])
{
    return hb_main(count, words);
}
