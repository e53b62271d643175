! Serves a Fortran call to pvoigt. src/routine/external/driver.ts describes the two files.
program pvoigt_driver
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64, input_unit, output_unit
  use pvoigt_call, only: pvoigt_row
  implicit none
  ! Shorter passes are repeated within a sample, so that reading the clock does not show.
  real(dp), parameter :: shortest_sample = 2e-6_dp
  real(dp), allocatable :: heads(:, :), given(:), at(:), re(:), im(:)
  logical :: is_complex
  character(4096) :: folder
  integer :: status

  call get_command_argument(1, folder)
  do
    write (output_unit, "(/, a)") "pvoigt-done"
    flush (output_unit)
    read (input_unit, "(a)", iostat=status)
    if (status /= 0) exit
    call answer()
  end do

contains

  subroutine evaluate()
    integer :: row, first, n
    first = 1
    do row = 1, size(heads, 2)
      n = nint(heads(1, row))
      call pvoigt_row(n, at(first:), heads(2:, row), re(first:), im(first:), is_complex)
      first = first + n
    end do
  end subroutine evaluate

  real(dp) function now()
    integer(int64) :: ticks, rate
    call system_clock(ticks, rate)
    now = real(ticks, dp) / real(rate, dp)
  end function now

  subroutine answer()
    real(dp) :: sizes(4), last, start, seconds
    integer :: file, points, passes, pass

    open (newunit=file, file=trim(folder)//"/request", access="stream", form="unformatted", status="old")
    read (file) sizes
    points = nint(sizes(3))
    allocate (heads(nint(sizes(4)) + 1, nint(sizes(2))), given(points), at(points), re(points), im(points))
    read (file) heads, given
    close (file)

    ! The routine gets a copy, since it may write to its input. The first pass is not timed: it may fill tables.
    at(:) = given
    re(:) = 0
    call evaluate()
    open (newunit=file, file=trim(folder)//"/answer", access="stream", form="unformatted", status="replace")
    write (file) merge(1.0_dp, 0.0_dp, is_complex), re
    if (is_complex) write (file) im

    last = now() + sizes(1)
    passes = 1
    do while (sizes(1) > 0)
      at(:) = given
      start = now()
      do pass = 1, passes
        call evaluate()
      end do
      seconds = now() - start
      write (file) seconds / passes
      if (seconds < shortest_sample .and. passes < 1024) passes = 2 * passes
      if (now() >= last) exit
    end do
    close (file)
    deallocate (heads, given, at, re, im)
  end subroutine answer

end program pvoigt_driver
