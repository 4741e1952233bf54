// WEIGH multiplies 64 bits by a weight of 32. It uses Y3.
#define WEIGH(weight, value) \
	VPSRLQ   $32, value, Y3       \
	VPMULUDQ weight, value, value \
	VPMULUDQ weight, Y3, Y3       \
	VPSLLQ   $32, Y3, Y3          \
	VPADDQ   Y3, value, value
