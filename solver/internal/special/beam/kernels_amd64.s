//go:build !purego

// AVX2 forms of the kernels in kernels.go, eight jobs to a vector.

#include "go_asm.h"
#include "textflag.h"

// func valueStartsVector(r *relaxation, times *grid, at int, start, least float32)
TEXT ·valueStartsVector(SB), NOSPLIT, $0-32
	MOVQ         r+0(FP), AX
	MOVQ         relaxation_prices(AX), R8
	MOVQ         relaxation_reached(AX), SI
	MOVQ         relaxation_from(AX), DI
	MOVQ         relaxation_delay(AX), R9
	MOVQ         times+8(FP), AX
	MOVQ         grid_part(AX), R10
	MOVQ         grid_latest(AX), R11
	MOVQ         grid_weight(AX), R12
	MOVQ         grid_stride(AX), CX
	MOVQ         r+0(FP), AX
	MOVQ         relaxation_rest(AX), AX
	MOVQ         at+16(FP), DX       // the entry at this tick
	LEAQ         (DX)(CX*1), R13     // and at the next
	VBROADCASTSS start+24(FP), Y13
	VBROADCASTSS least+28(FP), Y14
	VXORPS       Y12, Y12, Y12
	XORQ         BX, BX

loop:
	VMOVUPS (SI)(DX*4), Y0
	VMOVUPS (SI)(R13*4), Y1
	VSUBPS  Y0, Y1, Y1
	VMULPS  (R10)(BX*4), Y1, Y1
	VADDPS  Y1, Y0, Y0
	VSUBPS  (R8)(BX*4), Y0, Y0
	VMOVUPS Y0, (AX)(DX*4)
	VSUBPS  (R11)(BX*4), Y13, Y1
	VMAXPS  Y12, Y1, Y1
	VMULPS  (R12)(BX*4), Y1, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)(DX*4)
	VMOVUPS (DI)(R13*4), Y1
	VSUBPS  Y0, Y1, Y1
	VMAXPS  Y12, Y1, Y1
	VADDPS  Y14, Y1, Y1
	VMOVUPS Y1, (R9)(DX*4)
	ADDQ    $8, DX
	ADDQ    $8, R13
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop
	VZEROUPPER
	RET

// LOWER takes a successor's from in Y4 and its delay in Y5.
#define LOWER(offset, least) \
	VMULPS offset(AX), Y5, Y6 \
	VADDPS Y4, Y6, Y6         \
	VMINPS least, Y6, least

// func lowestVector(after, into, from, delay *float32, count, stride int)
TEXT ·lowestVector(SB), NOSPLIT, $0-48
	MOVQ after+0(FP), DI
	MOVQ into+8(FP), SI
	MOVQ from+16(FP), R8
	MOVQ delay+24(FP), R9
	MOVQ count+32(FP), CX
	MOVQ stride+40(FP), DX
	LEAQ (DI)(DX*4), R10

nextBlock:
	VBROADCASTSS ·never(SB), Y0
	VMOVAPS      Y0, Y1
	VMOVAPS      Y0, Y2
	VMOVAPS      Y0, Y3
	MOVQ         SI, AX
	XORQ         BX, BX

nextJob:
	VBROADCASTSS (R8)(BX*4), Y4
	VBROADCASTSS (R9)(BX*4), Y5
	LOWER(0, Y0)
	LOWER(32, Y1)
	LOWER(64, Y2)
	LOWER(96, Y3)
	LEAQ         (AX)(DX*4), AX
	INCQ         BX
	CMPQ         BX, CX
	JLT          nextJob

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	ADDQ    $(4*const_block), DI
	ADDQ    $(4*const_block), SI
	CMPQ    DI, R10
	JLT     nextBlock
	VZEROUPPER
	RET

// MATCH shifts the bits of eight successors into AX.
#define MATCH(offset) \
	VMOVUPS   offset(SI)(BX*4), Y1     \
	VMULPS    offset(R9)(BX*4), Y1, Y1 \
	VADDPS    offset(R8)(BX*4), Y1, Y1 \
	VCMPPS    $0, Y0, Y1, Y1           \
	VMOVMSKPS Y1, DX                   \
	SHLL      $8, AX                   \
	ORL       DX, AX

// func indexOfVector(setups, from, delay *float32, stride int, value float32) int
TEXT ·indexOfVector(SB), NOSPLIT, $0-48
	MOVQ         setups+0(FP), SI
	MOVQ         from+8(FP), R8
	MOVQ         delay+16(FP), R9
	MOVQ         stride+24(FP), CX
	VBROADCASTSS value+32(FP), Y0
	XORQ         BX, BX

loop:
	MATCH(96)
	MATCH(64)
	MATCH(32)
	MATCH(0)
	JNZ  found
	ADDQ $const_block, BX
	CMPQ BX, CX
	JLT  loop
	JMP  done

found:
	BSFL AX, AX
	ADDQ AX, BX

done:
	VZEROUPPER
	MOVQ BX, ret+40(FP)
	RET

// func lowerDetoursVector(arcs, starts, setups, from, delay *float32, stride int, before float32)
TEXT ·lowerDetoursVector(SB), NOSPLIT, $0-52
	MOVQ         arcs+0(FP), DI
	MOVQ         starts+8(FP), DX
	MOVQ         setups+16(FP), SI
	MOVQ         from+24(FP), R8
	MOVQ         delay+32(FP), R9
	MOVQ         stride+40(FP), CX
	VBROADCASTSS before+48(FP), Y2
	XORQ         BX, BX

loop:
	VMOVUPS (SI)(BX*4), Y0
	VMULPS  (R9)(BX*4), Y0, Y0
	VADDPS  (R8)(BX*4), Y0, Y0
	VADDPS  Y2, Y0, Y0
	VMINPS  (DI)(BX*4), Y0, Y1
	VMOVUPS Y1, (DI)(BX*4)
	VMINPS  (DX)(BX*4), Y0, Y1
	VMOVUPS Y1, (DX)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop
	VZEROUPPER
	RET

// STEP adds a rank's step to sum where the bits of all arcs up to that rank are clear. It uses Y5.
#define STEP(bits, rank, side, sum) \
	VPSLLD   $(31-rank), bits, Y5                \
	VPCMPEQD Y12, Y5, Y5                         \
	VANDPS   (rank*step__size+side)(R9), Y5, Y5 \
	VADDPS   Y5, sum, sum

#define RANK(rank) STEP(Y3, rank, step_in, Y0); STEP(Y4, rank, step_out, Y1)

// func burdensVector(own *float32, open *uint32, overdue *float32, steps *[ranked]step, stride int, part float32) float32
TEXT ·burdensVector(SB), NOSPLIT, $0-52
	MOVQ         own+0(FP), DI
	MOVQ         open+8(FP), SI
	MOVQ         overdue+16(FP), R8
	MOVQ         steps+24(FP), R9
	MOVQ         stride+32(FP), CX
	LEAQ         (R8)(CX*4), R10
	VBROADCASTSS part+40(FP), Y13
	VXORPS       Y12, Y12, Y12
	VBROADCASTSS ·never(SB), Y14
	VSUBPS       Y14, Y12, Y14
	VXORPS       Y11, Y11, Y11
	XORQ         BX, BX

loop:
	VMOVUPS (R8)(BX*4), Y0
	VMOVUPS (R10)(BX*4), Y1
	VSUBPS  Y0, Y1, Y1
	VMULPS  Y13, Y1, Y1
	VADDPS  Y1, Y0, Y0
	VXORPS  Y1, Y1, Y1
	VMOVDQU (SI)(BX*4), Y3
	VPSRLD  $const_outShift, Y3, Y4
	RANK(0)
	RANK(1)
	RANK(2)
	RANK(3)
	RANK(4)
	RANK(5)
	VPCMPEQD  Y12, Y3, Y3
	VADDPS    Y0, Y1, Y1
	VANDNPS   Y1, Y3, Y1
	VADDPS    Y1, Y11, Y11
	VBLENDVPS Y3, Y14, Y0, Y0
	VMOVUPS   Y0, (DI)(BX*4)
	ADDQ      $(const_ranked*step__size), R9
	ADDQ      $8, BX
	CMPQ      BX, CX
	JLT       loop

	VEXTRACTF128 $1, Y11, X1
	VADDPS       X1, X11, X0
	VPERMILPS    $0x4e, X0, X1
	VADDPS       X1, X0, X0
	VPERMILPS    $0xb1, X0, X1
	VADDPS       X1, X0, X0
	VMOVSS       X0, ret+48(FP)
	VZEROUPPER
	RET

// func estimateVector(s *sweep, times *grid, setups, rest *float32, tick, part, base, limit float32) int
TEXT ·estimateVector(SB), NOSPLIT, $0-56
	MOVQ         s+0(FP), AX
	MOVQ         sweep_own(AX), DI
	MOVQ         sweep_passed(AX), R13
	MOVQ         times+8(FP), AX
	MOVQ         grid_latest(AX), R11
	MOVQ         grid_weight(AX), R12
	MOVQ         grid_stride(AX), R14
	MOVQ         setups+16(FP), SI
	MOVQ         rest+24(FP), R8
	LEAQ         (R8)(R14*4), R9
	LEAQ         (R9)(R14*4), R10
	VBROADCASTSS tick+32(FP), Y8
	VBROADCASTSS part+36(FP), Y9
	VBROADCASTSS base+40(FP), Y10
	VBROADCASTSS limit+44(FP), Y11
	VXORPS       Y12, Y12, Y12
	MOVL         $0x3f800000, AX     // 1
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	VBROADCASTSS ·longestWait(SB), Y14
	XORQ         BX, BX

	// AX gathers a block's bits, so that the loop over them is seldom begun.
nextBlock:
	XORL AX, AX
	XORL CX, CX

nextVector:
	VADDPS    (SI)(BX*4), Y9, Y3
	VMINPS    Y14, Y3, Y3
	VMOVUPS   (R8)(BX*4), Y0
	VMOVUPS   (R9)(BX*4), Y1
	VMOVUPS   (R10)(BX*4), Y2
	VSUBPS    Y1, Y2, Y2
	VSUBPS    Y0, Y1, Y1
	VMINPS    Y13, Y3, Y4
	VMULPS    Y4, Y1, Y1
	VADDPS    Y1, Y0, Y0
	VSUBPS    Y13, Y3, Y4
	VMAXPS    Y12, Y4, Y4
	VMULPS    Y4, Y2, Y2
	VADDPS    Y2, Y0, Y0
	VADDPS    Y8, Y3, Y3
	VSUBPS    (R11)(BX*4), Y3, Y3
	VMAXPS    Y12, Y3, Y3
	VMULPS    (R12)(BX*4), Y3, Y3
	VADDPS    Y3, Y0, Y0
	VADDPS    Y10, Y0, Y0
	VSUBPS    (DI)(BX*4), Y0, Y0
	VMOVUPS   Y0, (DI)(BX*4)
	VCMPPS    $1, Y11, Y0, Y0
	VMOVMSKPS Y0, DX
	SHLL      CX, DX
	ORL       DX, AX
	ADDQ      $8, BX
	ADDL      $8, CX
	CMPL      CX, $const_block
	JLT       nextVector

	TESTL AX, AX
	JZ    blockDone

nextBit:
	BSFL AX, DX
	LEAL -const_block(BX)(DX*1), DX
	MOVL DX, (R13)
	ADDQ $4, R13
	LEAL -1(AX), DX
	ANDL DX, AX
	JNZ  nextBit

blockDone:
	CMPQ BX, R14
	JLT  nextBlock
	MOVQ s+0(FP), AX
	SUBQ sweep_passed(AX), R13
	SHRQ $2, R13
	MOVQ R13, ret+48(FP)
	VZEROUPPER
	RET

// func spoilVector(open, before, gone *uint32, stride int)
TEXT ·spoilVector(SB), NOSPLIT, $0-32
	MOVQ open+0(FP), DI
	MOVQ before+8(FP), SI
	MOVQ gone+16(FP), DX
	MOVQ stride+24(FP), CX
	XORQ BX, BX

loop:
	VMOVDQU (DX)(BX*4), Y0
	VPANDN  (SI)(BX*4), Y0, Y0
	VMOVDQU Y0, (DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLT     loop
	VZEROUPPER
	RET
