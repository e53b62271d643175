! Lets pvoigt judge a Fortran routine. Put yours in `voigt`, then:
!   gfortran -O2 adapter.f90 -o voigt && pvoigt errors --exec ./voigt
program adapter
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  real(dp), allocatable :: x(:), y(:)
  real(dp), allocatable, volatile :: k(:) ! Volatile, or the compiler could drop the timed passes.
  real(dp) :: budget
  integer(int64) :: first, start, finish, rate
  integer :: n, i, status
  character(32) :: setting

  allocate (x(1024), y(1024))
  n = 0
  do
    if (n == size(x)) then
      x = [x, x]
      y = [y, y]
    end if
    read (*, *, iostat=status) x(n + 1), y(n + 1)
    if (status /= 0) exit
    n = n + 1
  end do
  allocate (k(n))

  ! This first pass is not timed, since it may fill tables.
  call evaluate()
  write (*, "(es25.16e3)") k

  budget = 0
  call get_environment_variable("PVOIGT_TIME", setting, status=status)
  if (status == 0) read (setting, *) budget
  call system_clock(first, rate)
  finish = first
  do while (finish - first < budget * rate)
    call system_clock(start)
    call evaluate()
    call system_clock(finish)
    write (*, "(a, es16.8)") "time ", real(finish - start, dp) / rate
  end do

contains

  subroutine evaluate()
    do i = 1, n
      k(i) = voigt(x(i), y(i))
    end do
  end subroutine evaluate

  ! Whiting's mixture without its correction.
  real(dp) function voigt(x, y)
    real(dp), intent(in) :: x, y
    real(dp) :: half_width, weight, u
    half_width = y / 2 + sqrt(y**2 / 4 + log(2.0_dp))
    weight = y / half_width
    u = (x / half_width)**2
    voigt = erfc_scaled(y) * ((1 - weight) * exp(-log(2.0_dp) * u) + weight / (1 + u))
  end function voigt

end program adapter
