/** Why a whole run must change nothing. */
export interface Refusal {
	message: string;
	cause: string;
	cure: string;
}
