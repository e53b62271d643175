! Lets pvoigt judge a Fortran routine through --exec. Put yours in `voigt`, `voigt_row` or `profile_row`, then:
!   gfortran -O2 adapter.f90 -o voigt && pvoigt errors --exec ./voigt
! `pvoigt --fortran` needs no adapter.
program adapter
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  implicit none
  real(dp), allocatable :: x(:), second(:), third(:)
  real(dp), allocatable, volatile :: k(:) ! Volatile, or the compiler could drop the timed passes.
  integer, allocatable :: starts(:)
  real(dp) :: budget
  integer(int64) :: first, start, finish, rate
  integer :: n, rows, status, pass, passes
  logical :: is_profile
  character(256) :: line

  allocate (x(1024), second(1024), third(1024), starts(1025))
  n = 0
  rows = 0
  is_profile = .false.
  do
    read (*, "(a)", iostat=status) line
    if (status /= 0) exit
    if (len_trim(line) == 0) cycle
    if (n == size(x)) then
      x = [x, x]
      second = [second, second]
      third = [third, third]
      starts = [starts, starts]
    end if
    n = n + 1
    ! With --convention, a line holds three numbers.
    if (n == 1) read (line, *, iostat=status) x(n), second(n), third(n)
    if (n == 1) is_profile = status == 0
    third(n) = 0
    if (is_profile) read (line, *) x(n), second(n), third(n)
    if (.not. is_profile) read (line, *) x(n), second(n)
    ! Neighbouring lines that differ only in their first number make one row.
    if (n > 1) then
      if (abs(second(n) - second(n - 1)) + abs(third(n) - third(n - 1)) <= 0) cycle
    end if
    rows = rows + 1
    starts(rows) = n
  end do
  starts(rows + 1) = n + 1
  allocate (k(n))

  ! This first pass is not timed, since it may fill tables.
  call evaluate()
  write (*, "(es25.16e3)") k

  budget = 0
  call get_environment_variable("PVOIGT_TIME", line, status=status)
  if (status == 0) read (line, *) budget
  call system_clock(first, rate)
  finish = first
  passes = 1
  do while (real(finish - first, dp) < budget * real(rate, dp))
    call system_clock(start)
    do pass = 1, passes
      call evaluate()
    end do
    call system_clock(finish)
    ! Short passes are timed several at once, since some clocks tick in microseconds.
    if (10000 * (finish - start) < rate .and. passes < 2**24 .and. real(finish - first, dp) < budget * real(rate, dp)) then
      passes = 2 * passes
    else
      write (*, "(a, es16.8)") "time ", real(finish - start, dp) / real(rate, dp) / passes
    end if
  end do

contains

  subroutine evaluate()
    integer :: row, from, to
    do row = 1, rows
      from = starts(row)
      to = starts(row + 1) - 1
      if (is_profile) then
        call profile_row(x(from:to), second(from), third(from), k(from:to))
      else
        call voigt_row(x(from:to), second(from), k(from:to))
      end if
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

  ! K for a whole row.
  subroutine voigt_row(x, y, k)
    real(dp), intent(in) :: x(:), y
    real(dp), intent(out) :: k(:)
    integer :: i
    do i = 1, size(x)
      k(i) = voigt(x(i), y)
    end do
  end subroutine voigt_row

  ! The profile of unit area. This one takes --convention sigma.
  subroutine profile_row(offset, sigma, gamma, profile)
    real(dp), intent(in) :: offset(:), sigma, gamma
    real(dp), intent(out) :: profile(:)
    real(dp), parameter :: pi = 3.141592653589793_dp
    if (sigma > 0) then
      call voigt_row(offset / (sqrt(2.0_dp) * sigma), gamma / (sqrt(2.0_dp) * sigma), profile)
      profile = profile / (sqrt(2 * pi) * sigma)
    else
      profile = gamma / pi / (offset**2 + gamma**2)
    end if
  end subroutine profile_row

end program adapter
