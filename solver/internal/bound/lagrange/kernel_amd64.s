//go:build !purego

// The AVX2 form of fillBlockPortable: sixteen end times in two vectors.

#include "go_asm.h"
#include "textflag.h"

#define BEST   R8
#define SECOND R9
#define NEXT   R10
#define OWN    Y15
#define JOB    Y14
#define TOLL   Y13

// FOLLOW takes the arc's state in AX, and keeps the two cheapest values.
#define FOLLOW(at, best, second, next)        \
	VPCMPEQD  at(NEXT)(AX*4), OWN, Y0        \
	VMOVDQU   at(BEST)(AX*4), Y1             \
	VPBLENDVB Y0, at(SECOND)(AX*4), Y1, Y1   \
	VPADDD    TOLL, Y1, Y1                   \
	VPMAXSD   Y1, best, Y2                   \
	VPMINSD   Y2, second, second             \
	VPCMPGTD  Y1, best, Y0                   \
	VPBLENDVB Y0, JOB, next, next            \
	VPMINSD   Y1, best, best

// STORE takes the state in AX, the costs in SI and the price in Y14, and lowers Y13.
#define STORE(at, best, second, next)   \
	VMOVDQU at(SI)(AX*4), Y0           \
	VPSUBD  Y14, Y0, Y0                \
	VPADDD  Y0, best, best             \
	VPADDD  Y0, second, second         \
	VMOVDQU best, at(BEST)(AX*4)       \
	VMOVDQU second, at(SECOND)(AX*4)   \
	VMOVDQU next, at(NEXT)(AX*4)       \
	VPMINSD best, Y13, Y13

#define SPREAD(r, x, y) VMOVD r, x; VPBROADCASTD x, y

// func fillBlockVector(t *table, arcs *arc, followers *uint8, count, from, state int, own, price int32)
TEXT ·fillBlockVector(SB), NOSPLIT, $0-56
	MOVQ t+0(FP), DI
	MOVQ table_best(DI), BEST
	MOVQ table_second(DI), SECOND
	MOVQ table_next(DI), NEXT
	MOVQ arcs+8(FP), SI
	MOVQ followers+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ from+32(FP), DX
	MOVL own+48(FP), AX
	SPREAD(AX, X15, OWN)

	VPXOR    Y4, Y4, Y4
	VPXOR    Y7, Y7, Y7
	MOVL     $const_barred, AX
	SPREAD(AX, X5, Y5)
	VMOVDQA  Y5, Y8
	VPCMPEQD Y6, Y6, Y6
	VMOVDQA  Y6, Y9
	TESTQ    CX, CX
	JZ       store

follow:
	MOVBLZX      (BX), R11
	SPREAD(R11, X14, JOB)
	IMULQ        $arc__size, R11
	MOVL         arc_offset(SI)(R11*1), AX
	VPBROADCASTD arc_toll(SI)(R11*1), TOLL
	ADDQ         DX, AX
	FOLLOW(0, Y4, Y5, Y6)
	FOLLOW(32, Y7, Y8, Y9)
	INCQ         BX
	DECQ         CX
	JNZ          follow

store:
	MOVL    price+52(FP), AX
	SPREAD(AX, X14, Y14)
	MOVQ    table_graph(DI), SI
	MOVQ    graph_cost(SI), SI
	MOVQ    state+40(FP), AX
	VMOVDQU table_lowest(DI), Y13
	STORE(0, Y4, Y5, Y6)
	STORE(32, Y7, Y8, Y9)
	VMOVDQU Y13, table_lowest(DI)
	VZEROUPPER
	RET
