import type { Text } from "../../../main/api/common";

type Row = readonly [names: string, en: string, zh: string];

function table(rows: readonly Row[]): ReadonlyMap<string, Text> {
  return new Map(rows.flatMap(([names, en, zh]) => names.split(" ").map((name) => [name, { en, zh }] as const)));
}

/** GNU's start with a dot, and armasm's are in capitals. */
export const DIRECTIVES = table([
  [".text", "What follows is code.", "以下内容放入代码段。"],
  [".data", "What follows is data with initial values.", "以下内容放入已初始化的数据段。"],
  [".bss", "What follows is data that start-up code must zero.", "以下内容放入 bss 段，需由启动代码清零。"],
  [".section AREA", "Starts a named section.", "开始一个命名的段。"],
  [".global .globl EXPORT GLOBAL", "Lets other files use a symbol.", "让其他文件可以使用该符号。"],
  [".extern IMPORT EXTERN", "Names a symbol that another file defines.", "声明在其他文件中定义的符号。"],
  [".weak", "Makes a symbol one that another definition may replace.", "声明弱符号，可被其他定义取代。"],
  [".equ .set .equiv EQU", "Gives a name to a value.", "为一个值定义名称。"],
  [".word .long .int DCD DCDU", "Places 32-bit values here.", "在此处放置 32 位数据。"],
  [".hword .short DCW DCWU", "Places 16-bit values here.", "在此处放置 16 位数据。"],
  [".quad DCQ", "Places 64-bit values here.", "在此处放置 64 位数据。"],
  [".byte DCB", "Places bytes here.", "在此处放置字节数据。"],
  [".inst DCI", "Places an instruction, given as a number.", "以数值形式放置一条指令。"],
  [".ascii", "Places a string, with no zero after it.", "放置字符串，末尾不加 0。"],
  [".asciz .string", "Places a string, with a zero after it.", "放置字符串，末尾加 0。"],
  [".space .skip .zero SPACE", "Reserves this many bytes.", "保留指定字节数的空间。"],
  [".fill FILL", "Places a value many times over.", "重复放置某个值。"],
  [".align .p2align", "Pads to a multiple of 2 to this power.", "填充到 2 的 n 次方字节对齐。"],
  [".balign .balignl ALIGN", "Pads to a multiple of this many bytes.", "填充到指定字节数对齐。"],
  [".org", "Pads up to this offset in the section.", "填充到段内的指定偏移。"],
  [
    ".ltorg .pool LTORG",
    "Places the constants of earlier ldr =value here. Keep it where execution cannot reach.",
    "在此放置前面 ldr =值 所用的常数（文字池）。应放在执行不到的位置。",
  ],
  [
    ".arm ARM CODE32",
    "What follows is ARM code. It does not switch the CPU: bx does.",
    "以下是 ARM 代码。它不切换 CPU 状态，切换要用 bx。",
  ],
  [
    ".thumb THUMB CODE16",
    "What follows is Thumb code. It does not switch the CPU: bx does.",
    "以下是 Thumb 代码。它不切换 CPU 状态，切换要用 bx。",
  ],
  [".code", "16 chooses Thumb code, and 32 ARM code.", "16 表示 Thumb 代码，32 表示 ARM 代码。"],
  [
    ".thumb_func",
    "The next label is a Thumb function, so its address has bit 0 set.",
    "下一个标号是 Thumb 函数，其地址的第 0 位为 1。",
  ],
  [".syntax", "Chooses unified or divided syntax.", "选择 unified 或 divided 语法。"],
  [".include GET INCLUDE", "Reads another source file here.", "在此处包含另一个源文件。"],
  [".incbin INCBIN", "Places a file's bytes here.", "在此处放置一个文件的原始字节。"],
  [".macro MACRO", "Starts the definition of a macro.", "开始定义宏。"],
  [".endm MEND", "Ends the definition of a macro.", "结束宏定义。"],
  [".exitm MEXIT", "Leaves a macro early.", "提前退出宏。"],
  [".if .ifdef .ifndef IF", "Assembles what follows only if the condition holds.", "条件成立时才汇编以下内容。"],
  [".else .elseif ELSE ELIF", "Starts the other branch of a condition.", "开始条件汇编的另一分支。"],
  [".endif ENDIF", "Ends a condition.", "结束条件汇编。"],
  [".rept .irp WHILE", "Assembles what follows several times.", "重复汇编以下内容。"],
  [".endr WEND", "Ends a repetition.", "结束重复汇编。"],
  [".req RN", "Gives a register another name.", "为寄存器定义别名。"],
  [".type", "Says whether a symbol is a function or an object.", "说明符号是函数还是数据。"],
  [".size", "Records a symbol's size.", "记录符号的大小。"],
  [".comm .lcomm COMMON", "Reserves a zeroed variable.", "保留一个初值为 0 的变量。"],
  [".end END", "Ends the source. It does not stop the CPU.", "源文件结束。它不会让 CPU 停下。"],
  ["ENTRY", "Marks where the program starts.", "标记程序的入口。"],
  [
    "GBLA GBLL GBLS",
    "Declares a global assembly-time variable: number, logical or string.",
    "声明汇编期全局变量：数值、逻辑或字符串。",
  ],
  ["LCLA LCLL LCLS", "Declares a variable local to a macro.", "声明宏内的局部变量。"],
  ["SETA SETL SETS", "Sets an assembly-time variable.", "给汇编期变量赋值。"],
  ["MAP", "Starts a table of addresses, without reserving memory.", "开始一个结构化内存表，不分配内存。"],
  ["FIELD", "Names the next entry of a MAP table.", "定义 MAP 内存表中的下一项。"],
  ["RLIST", "Names a list of registers.", "为寄存器列表定义名称。"],
  ["ROUT", "Starts a new scope for local labels.", "开始局部标号的新作用域。"],
  ["PROC FUNCTION ENDP ENDFUNC", "Marks where a function starts or ends.", "标记函数的开始或结束。"],
  ["ASSERT", "Fails the build unless the condition holds.", "条件不成立时使构建失败。"],
  ["PRESERVE8 REQUIRE8", "Declares that the stack is kept aligned to 8 bytes.", "声明栈保持 8 字节对齐。"],
]);

export const CORE_REGISTERS = table([
  [
    "r0 r1 r2 r3",
    "Holds an argument or result. A called function may change it.",
    "用于传递参数和返回值，被调用的函数可以改写它。",
  ],
  ["r4 r5 r6 r7", "A called function must preserve it.", "被调用的函数必须保持其值不变。"],
  [
    "r8 r9 r10 r11 fp sl",
    "A called function must preserve it. FIQ mode has its own.",
    "被调用的函数必须保持其值不变。FIQ 模式有自己的一份。",
  ],
  [
    "r12 ip",
    "A scratch register, which any call may change. FIQ mode has its own.",
    "临时寄存器，任何调用都可能改写。FIQ 模式有自己的一份。",
  ],
  [
    "sp r13",
    "The stack pointer. Each exception mode has its own, which must be set before use.",
    "栈指针。每种异常模式各有一个，使用前必须分别设置。",
  ],
  [
    "lr r14",
    "The link register: the return address of a call or exception. Each exception mode has its own.",
    "链接寄存器：保存调用或异常的返回地址。每种异常模式各有一个。",
  ],
  [
    "pc r15",
    "The program counter. It reads as this instruction's address + 8, or + 4 in Thumb state.",
    "程序计数器。读出的值是本指令地址 + 8（Thumb 状态为 + 4）。",
  ],
  [
    "cpsr cpsr_c cpsr_f cpsr_cxsf",
    "The status: flags NZCV (31–28), IRQ mask I (7), FIQ mask F (6), Thumb T (5), mode (4–0): 0x10 USR, 0x11 FIQ, 0x12 IRQ, 0x13 SVC, 0x17 ABT, 0x1B UND, 0x1F SYS.",
    "当前状态：标志 NZCV（31–28）、IRQ 屏蔽 I（7）、FIQ 屏蔽 F（6）、Thumb T（5）、模式（4–0）：0x10 USR、0x11 FIQ、0x12 IRQ、0x13 SVC、0x17 ABT、0x1B UND、0x1F SYS。",
  ],
  [
    "spsr spsr_cxsf",
    "CPSR as it was when this exception was taken. User and System modes have none.",
    "进入本异常之前的 CPSR。用户模式和系统模式没有 SPSR。",
  ],
]);
