# Serves a Julia call to pvoigt. src/routines/external/driver.ts describes the channel and the two files.

if VERSION < v"1.8"
    println(stderr, "pvoigt needs Julia 1.8 or later, and this is $VERSION")
    exit(1)
end

"What runs for each point or pass, and is compiled for speed."
module PVoigt_Loop

const HEADER_SIZE = 7

"Something that the user can mend, in words."
struct Refusal <: Exception
    message::String
end

Base.showerror(io::IO, refusal::Refusal) = print(io, refusal.message)

"One row's arguments, and the room for its results."
struct Row
    at::Vector{Float64}
    scalars::Vector{Float64}
    re::Vector{Float64}
    im::Vector{Float64}
end

# Each stores one result, and returns whether it is complex.
@inline store!(re::Vector{Float64}, ::Vector{Float64}, i::Int, value::Real) = (@inbounds re[i] = value; false)
@inline store!(re::Vector{Float64}, im::Vector{Float64}, i::Int, value::Complex) = store!(re, im, i, reim(value))
@inline function store!(re::Vector{Float64}, im::Vector{Float64}, i::Int, value::Tuple{Real,Real})
    @inbounds re[i], im[i] = value
    true
end
store!(::Vector{Float64}, ::Vector{Float64}, ::Int, value) =
    throw(Refusal("it returned $(typeof(value)), where a number is due"))

function store_all!(row::Row, values)::Bool
    values === row.re && return false
    if !(values isa AbstractArray) || length(values) != length(row.at)
        throw(Refusal("it returned $(summary(values)) for $(length(row.at)) points"))
    end
    is_complex = false
    for (i, value) in enumerate(values)
        is_complex |= store!(row.re, row.im, i, value)
    end
    is_complex
end
store_all!(row::Row, parts::Tuple{AbstractArray,AbstractArray})::Bool = store_all!(row, complex.(parts...))

function restore!(rows::Vector{Row}, request::Vector{Float64})::Vector{Row}
    used = length(request) - Int(request[4])
    for row in rows
        copyto!(row.at, 1, request, used + 1, length(row.at))
        used += length(row.at)
    end
    rows
end

function rows_in(request::Vector{Float64})::Vector{Row}
    count, scalars, filling = Int(request[3]), Int(request[5]), request[6]
    rows = Row[]
    for row in 1:count
        head = HEADER_SIZE + 1 + (row - 1) * (scalars + 1)
        size = Int(request[head])
        push!(rows, Row(zeros(size), request[head+1:head+scalars], fill(filling, size), zeros(size)))
    end
    restore!(rows, request)
end

function first_pass(@nospecialize(call::Function), rows::Vector{Row}, proof::Float64)::Vector{Float64}
    is_complex = false
    for row in rows
        is_complex |= call(row)::Bool
    end
    numbers = [proof, Float64(is_complex)]
    for part in 1:1+is_complex, row in rows
        append!(numbers, part == 1 ? row.re : row.im)
    end
    numbers
end

function seconds_of(call::F, rows::Vector{Row}, passes::Int)::Float64 where {F}
    start = time_ns()
    for _ in 1:passes, row in rows
        @noinline call(row)
    end
    (time_ns() - start) / 1e9
end

end

"What runs once for each run or request. Compiling it would take longer than running it."
module PVoigt_Driver

Base.Experimental.@compiler_options optimize = 0 compile = min infer = false
using ..PVoigt_Loop: HEADER_SIZE, Refusal, first_pass, restore!, rows_in, seconds_of, store!, store_all!

# Shorter passes are repeated within a sample, since some clocks tick in microseconds.
const SHORTEST_SAMPLE = 1e-4

# Plain loops on the types that Base has compiled already start a second sooner than broadcasts would.

"Adds the names in some code; with `only_called`, just its functions and the modules that it looks into."
function add_names!(found::Vector{Symbol}, code, only_called::Bool)::Vector{Symbol}
    code isa Symbol && !only_called && push!(found, code)
    code isa Expr || return found
    for i in 1:length(code.args)
        is_head = i == 1 && (code.head === :call || code.head === :.)
        add_names!(found, code.args[i], only_called && !is_head)
    end
    found
end

function setting(entries::Vector{SubString{String}}, key::String)::Vector{String}
    texts = String[]
    for entry in entries
        startswith(entry, key * "=") && push!(texts, String(entry[length(key)+2:end]))
    end
    texts
end

is_defined(scope::Module, name::Symbol)::Bool = Base.invokelatest(isdefined, scope, name)
value_of(scope::Module, name::Symbol) = Base.invokelatest(getfield, scope, name)

"Makes a bare name of a source's module known, and loads a package that the call names."
function resolve(name::Symbol)::Nothing
    is_defined(Main, name) && return
    for other in Base.invokelatest(names, Main; all = true)
        scope = is_defined(Main, other) ? value_of(Main, other) : nothing
        is_source = scope isa Module && parentmodule(scope) === Main && !startswith(string(other), "PVoigt_")
        if is_source && is_defined(scope, name)
            Core.eval(Main, :(const $name = $other.$name))
            return
        end
    end
    if isuppercase(string(name)[1]) && Base.identify_package(string(name)) !== nothing
        Core.eval(Main, :(import $name))
    end
    nothing
end

"The code of a function that makes the call for a row with one kind of input."
function row_code(entries::Vector{SubString{String}}, call, kind::Int)::Expr
    along = Symbol(setting(entries, "along")[1])
    uses = setting(entries, "uses")
    scalars = Any[]
    for name in setting(entries, "scalar")
        push!(scalars, :($(Symbol(name)) = pvoigt_row.scalars[$(length(scalars) + 1)]))
    end
    z = "z" in uses ? :(z = Base.complex.(x, y)) : nothing
    body = if "out" in uses
        quote
            $along = pvoigt_row.at
            out = $(kind == 0 ? :(pvoigt_row.re) : :(Base.complex.(pvoigt_row.re, pvoigt_row.im)))
            $call
            $store_all!(pvoigt_row, out)
        end
    elseif kind == 0
        quote
            pvoigt_at, pvoigt_re, pvoigt_im = pvoigt_row.at, pvoigt_row.re, pvoigt_row.im
            pvoigt_is_complex = false
            for pvoigt_i in Base.eachindex(pvoigt_at)
                $along = Base.@inbounds pvoigt_at[pvoigt_i]
                $z
                pvoigt_is_complex |= $store!(pvoigt_re, pvoigt_im, pvoigt_i, $call)
            end
            pvoigt_is_complex
        end
    else
        :($along = pvoigt_row.at; $z; $store_all!(pvoigt_row, $call))
    end
    :(pvoigt_row -> let $(scalars...), n = Base.length(pvoigt_row.at); $body end)
end

"One function for each kind of input. The variables of the setup are captured, so that the loop looks up no global."
function load(folder::String)::Vector{Any}
    entries = split(read(joinpath(folder, "settings.txt"), String), '\0')
    for path in setting(entries, "source")
        Base.include(Main, path)
    end
    call = Meta.parse("(" * setting(entries, "call")[1] * "\n)")
    call isa Expr && call.head === :incomplete && throw(Refusal("the call is not a whole expression"))
    setup = Meta.parseall(join(setting(entries, "setup"), "\n"); filename = "--setup")
    for name in add_names!(Symbol[], setup, true)
        resolve(name)
    end
    Core.eval(Main, setup)
    captured = Any[]
    for name in add_names!(Symbol[], call, false)
        string(name) in setting(entries, "uses") && continue
        resolve(name)
        is_defined(Main, name) && !Base.invokelatest(isconst, Main, name) && push!(captured, :($name = $name))
    end
    for_kind(kind::Int) = Core.eval(Main, Expr(:let, Expr(:block, captured...), row_code(entries, call, kind)))
    Any[for_kind(0), for_kind(1)]
end

function answer(calls::Vector{Any}, folder::String)::Nothing
    path = joinpath(folder, "request")
    request = read!(path, Vector{Float64}(undef, filesize(path) ÷ 8))
    seconds, call = request[2], calls[Int(request[HEADER_SIZE])+1]
    rows = rows_in(request)
    # This first pass is not timed, since it compiles.
    numbers = first_pass(call, rows, request[1] / 2)
    if seconds > 0
        seconds_of(call, rows, 0)
        last, passes, untimed = time() + seconds, 1, length(numbers)
        while length(numbers) == untimed || time() < last
            # The routine may write to its input.
            restore!(rows, request)
            taken = seconds_of(call, rows, passes)
            taken < SHORTEST_SAMPLE ? passes *= 2 : push!(numbers, taken / passes)
        end
    end
    write(joinpath(folder, "answer"), push!(numbers, length(numbers)))
    nothing
end

function report(error, trace, folder::String)::Nothing
    while error isa LoadError
        error = error.error
    end
    lines = split(Base.invokelatest(sprint, showerror, error), '\n')
    error isa UndefVarError && (lines = ["$(error.var) is not defined; give its file with --source"])
    frames = filter(frame -> isabspath(string(frame.file)) && string(frame.file) != @__FILE__, stacktrace(trace))
    places = ["$(frame.file), line $(frame.line), in $(frame.func)" for frame in first(frames, 3)]
    write(joinpath(folder, "failure"), join([first.(first(lines, 6), 400); places], '\n'))
    nothing
end

"For a routine at a git revision, adds the files that were loaded to pvoigt's log."
function report_loaded()::Nothing
    haskey(ENV, "PVOIGT_LOADED") || return
    open(ENV["PVOIGT_LOADED"], "a") do log
        foreach(((_, path),) -> println(log, path), Base._included_files)
        foreach(origin -> origin.path === nothing || println(log, origin.path), values(Base.pkgorigins))
    end
end

function serve(folder::String)::Nothing
    channel = Base.Filesystem.File(Base.cconvert(Base.OS_HANDLE, RawFD(3)))
    calls = Any[]
    while true
        try
            if isempty(calls)
                calls = load(folder)
                report_loaded()
            else
                Base.invokelatest(answer, calls, folder)
            end
        catch error
            report(error, catch_backtrace(), folder)
        end
        flush(stdout)
        write(channel, 0x0a)
        isempty(calls) && return
        try
            read(channel, UInt8)
        catch
            return
        end
    end
end

end

PVoigt_Driver.serve(pop!(ARGS))
