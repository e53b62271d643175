/* What the generated call needs. It comes before the user's code and includes nothing, so that neither disturbs the
   other. It spells no floating type, since a flag may redefine that. */
typedef __SIZE_TYPE__ pvoigt_size;
typedef __typeof__(__builtin_inf()) pvoigt_real;
__extension__ typedef __typeof__(__builtin_conj(0)) pvoigt_complex;

#ifdef __cplusplus
extern "C" {
#endif
void pvoigt_next(const pvoigt_real *, pvoigt_real **);
void pvoigt_point(void *, pvoigt_size, pvoigt_size, pvoigt_size, int, void *);
#ifdef __cplusplus
}

/* Each stores a result, and returns whether it is complex. */
template <class Number> int pvoigt_store(const Number &value, pvoigt_real *re, pvoigt_real *) {
  *re = static_cast<pvoigt_real>(value);
  return 0;
}

template <template <class> class Complex, class Real>
int pvoigt_store(const Complex<Real> &value, pvoigt_real *re, pvoigt_real *im) {
  *re = static_cast<pvoigt_real>(value.real());
  *im = static_cast<pvoigt_real>(value.imag());
  return 1;
}

inline int pvoigt_store(const pvoigt_complex &value, pvoigt_real *re, pvoigt_real *im) {
  *re = __real__ value;
  *im = __imag__ value;
  return 1;
}
#else
/* What __builtin_classify_type says of a complex number. */
#define PVOIGT_COMPLEX_CLASS 9
#endif
