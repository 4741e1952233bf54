//go:build !purego

// The AVX2 form of pourJob. It adds in the order of shor.Dot, so the two agree to the last bit.

#include "textflag.h"

// func pourJobVector(loads, parts, factors *float64, buckets int, length float64)
TEXT ·pourJobVector(SB), NOSPLIT, $0-40
	MOVQ   loads+0(FP), DI
	MOVQ   parts+8(FP), SI
	MOVQ   factors+16(FP), DX
	MOVQ   buckets+24(FP), CX
	MOVQ   CX, BX
	ANDQ   $-4, BX            // the buckets in whole vectors
	VXORPD Y0, Y0, Y0
	XORL   AX, AX
	JMP    sumTest

sum:
	VMOVUPD (SI)(AX*8), Y1
	VMULPD  (DX)(AX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $4, AX

sumTest:
	CMPQ         AX, BX
	JLT          sum
	VEXTRACTF128 $1, Y0, X2
	JMP          sumRestTest

sumRest:
	VMOVSD (SI)(AX*8), X1
	VMULSD (DX)(AX*8), X1, X1
	VADDSD X1, X0, X0
	INCQ   AX

sumRestTest:
	CMPQ         AX, CX
	JLT          sumRest
	VHADDPD      X2, X0, X0
	VHADDPD      X0, X0, X0
	VMOVSD       length+32(FP), X1
	VDIVSD       X0, X1, X0
	VBROADCASTSD X0, Y0            // amount
	XORL         AX, AX
	JMP          addTest

add:
	VMULPD  (SI)(AX*8), Y0, Y1
	VADDPD  (DI)(AX*8), Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX

addTest:
	CMPQ AX, BX
	JLT  add
	JMP  addRestTest

addRest:
	VMULSD (SI)(AX*8), X0, X1
	VADDSD (DI)(AX*8), X1, X1
	VMOVSD X1, (DI)(AX*8)
	INCQ   AX

addRestTest:
	CMPQ AX, CX
	JLT  addRest
	VZEROUPPER
	RET
