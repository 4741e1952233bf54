//go:build !purego

// AVX2 forms of the kernels in bounds.go, four places to a vector.
// DI holds the gaps, SI the rows of legs, and CX the vector's first place. R12 collects the bits.

#include "go_asm.h"
#include "textflag.h"
#include "weigh_amd64.h"

// ROW turns a job into the address of its row of legs.
#define ROW(job) \
	LEAQ (job)(job*2), job \
	MOVQ (SI)(job*8), job

// LEGS has READ fetch a leg for each of four places. It uses Y3.
// Single loads beat a gather, which is slow on many CPUs.
#define LEGS(READ, legs) \
	READ(0, legs)                  \
	READ(8, Y3)                    \
	VPBLENDD $0x0c, Y3, legs, legs \
	READ(16, Y3)                   \
	VPBLENDD $0x30, Y3, legs, legs \
	READ(24, Y3)                   \
	VPBLENDD $0xc0, Y3, legs, legs

// SIEVE stores the bounds in Y0, and takes the bits of those below the limit in Y14 that are among some lanes.
#define SIEVE(lanes) \
	VMOVDQU   Y0, gaps_bounds(DI)(CX*8) \
	VPCMPGTQ  Y0, Y14, Y0               \
	VPAND     lanes, Y0, Y0             \
	VMOVMSKPD Y0, AX                    \
	SHLQ      CX, AX                    \
	ORQ       AX, R12

// INTO leads from a gap to the job in R8, and ONWARD from the row in R9 to a gap.
#define INTO(lane, leg) \
	MOVQ         (gaps_left+lane)(DI)(CX*8), AX \
	ROW(AX)                                     \
	VPBROADCASTQ (AX)(R8*8), leg

#define ONWARD(lane, leg) \
	MOVQ         (gaps_right+lane)(DI)(CX*8), AX \
	VPBROADCASTQ (R9)(AX*8), leg

// FIRST takes a field from the earlier of a place's gap and the job's own, and SECOND from the later. Y8 marks the places that are later.
#define FIRST(field, value) \
	VPBROADCASTQ (field+8*const_own)(DI), Y3 \
	VMOVDQU      field(DI)(CX*8), value      \
	VBLENDVPD    Y8, Y3, value, value

#define SECOND(field, value) \
	VPBROADCASTQ (field+8*const_own)(DI), value \
	VBLENDVPD    Y8, field(DI)(CX*8), value, value

// ACROSS leads from a job on the stack to the one that lies a vector further.
#define ACROSS(lane, leg) \
	MOVQ         lane(SP), AX      \
	MOVQ         (32+lane)(SP), BX \
	ROW(AX)                        \
	VPBROADCASTQ (AX)(BX*8), leg

// JOIN reads the legs that join the same side of both gaps.
#define JOIN(field, legs) \
	FIRST(field, legs)   \
	VMOVDQU legs, 0(SP)  \
	SECOND(field, legs)  \
	VMOVDQU legs, 32(SP) \
	LEGS(ACROSS, legs)

// func boundInsertsVector(at *gaps, legs *[]int64, in *insertion, limit int64) uint
TEXT ·boundInsertsVector(SB), NOSPLIT, $0-40
	MOVQ         at+0(FP), DI
	MOVQ         legs+8(FP), SI
	MOVQ         in+16(FP), DX
	VPBROADCASTQ limit+24(FP), Y14
	MOVQ         insertion_firstJob(DX), R8
	MOVQ         insertion_lastJob(DX), R9
	ROW(R9)
	VPBROADCASTQ insertion_before(DX), Y8
	VPBROADCASTQ insertion_through(DX), Y9
	VPBROADCASTQ insertion_earlier(DX), Y10
	VPBROADCASTQ insertion_later(DX), Y11
	VPBROADCASTQ (insertion_block+block_length)(DX), Y12
	VPBROADCASTQ (insertion_block+block_weight)(DX), Y13
	XORL         CX, CX
	XORL         R12, R12

loop:
	LEGS(INTO, Y0)
	LEGS(ONWARD, Y1)
	VPADDQ gaps_end(DI)(CX*8), Y0, Y0   // start
	VPADDQ Y12, Y1, Y1
	VPSUBQ gaps_begin(DI)(CX*8), Y1, Y1
	VPADDQ Y0, Y1, Y1                   // delay

	VMOVDQU   gaps_after(DI)(CX*8), Y2
	VPCMPGTQ  Y2, Y8, Y4                  // the block moves to an earlier place
	VPCMPGTQ  Y9, Y2, Y5
	VPOR      Y4, Y5, Y5                  // it moves at all
	VPAND     Y4, Y13, Y6
	VMOVDQU   gaps_behind(DI)(CX*8), Y2
	VPSUBQ    Y6, Y2, Y2                  // delayed
	VBLENDVPD Y4, Y10, Y11, Y4

	WEIGH(Y13, Y0)
	WEIGH(Y2, Y1)
	VPADDQ Y4, Y0, Y0
	VPADDQ Y1, Y0, Y0
	SIEVE(Y5)
	ADDQ   $4, CX
	CMPQ   CX, $const_places
	JLT    loop

	MOVQ R12, ret+32(FP)
	VZEROUPPER
	RET

// func boundReversalsVector(at *gaps, legs *[]int64, limit int64) uint
TEXT ·boundReversalsVector(SB), NOSPLIT, $64-32
	MOVQ         at+0(FP), DI
	MOVQ         legs+8(FP), SI
	VPBROADCASTQ limit+16(FP), Y14
	VPBROADCASTQ (gaps_after+8*const_own)(DI), Y13
	VPCMPEQQ     Y12, Y12, Y12
	VPSUBQ       Y12, Y13, Y11                     // the gap after the job's own
	VPADDQ       Y12, Y13, Y12                     // and the one before it
	XORL         CX, CX
	XORL         R12, R12

loop:
	VMOVDQU  gaps_after(DI)(CX*8), Y0
	VPCMPGTQ Y13, Y0, Y8
	VPCMPGTQ Y11, Y0, Y9
	VPCMPGTQ Y0, Y12, Y0
	VPOR     Y0, Y9, Y9               // at least two stops turn

	JOIN(gaps_left, Y0)
	FIRST(gaps_end, Y2)
	VPADDQ Y2, Y0, Y0
	SECOND(gaps_turn, Y2)
	VPADDQ Y2, Y0, Y0     // pivot

	JOIN(gaps_right, Y1)
	FIRST(gaps_back, Y2)
	VPSUBQ Y2, Y1, Y1
	SECOND(gaps_begin, Y2)
	VPSUBQ Y2, Y1, Y1
	VPADDQ Y0, Y1, Y1      // delay

	FIRST(gaps_behind, Y2)
	SECOND(gaps_behind, Y4)
	VPSUBQ Y4, Y2, Y2
	WEIGH(Y2, Y0)
	WEIGH(Y4, Y1)
	VPADDQ Y1, Y0, Y0
	FIRST(gaps_times, Y2)
	VPADDQ Y2, Y0, Y0
	SECOND(gaps_times, Y2)
	VPSUBQ Y2, Y0, Y0
	SIEVE(Y9)
	ADDQ   $4, CX
	CMPQ   CX, $const_places
	JLT    loop

	MOVQ R12, ret+24(FP)
	VZEROUPPER
	RET
