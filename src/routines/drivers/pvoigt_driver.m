% Serves an Octave call to pvoigt. src/routines/external/driver.ts describes the channel and the two files.
function pvoigt_driver(folder)
  % A test such as `if (x > 5)` would silently take one branch for a whole row. As an error, it leads to single points.
  warning('error', 'Octave:array-as-logical');
  addpath(folder);
  is_loaded = false;
  while true
    try
      if is_loaded
        answer(folder);
        report_path();
      else
        load_call(folder);
        is_loaded = true;
      end
    catch failure
      report(folder, failure);
    end
    fflush(stdout);
    % The shell holds the channel, where neither fclose('all') nor input() reaches it.
    if system('echo >&3 && read order <&3') ~= 0 || ~is_loaded, return; end
  end
end

function load_call(folder)
  evalin('base', fileread(fullfile(folder, 'setup.txt')));
  names = evalin('base', 'who')';
  taken = strcat(names, ' = evalin(''base'', ''', names, ''');');
  call = fileread(fullfile(folder, 'call.txt'));
  is_used = cellfun(@(name) ~isempty(regexp(call, ['\<' name '\>'], 'once')), names);
  fid = fopen(fullfile(folder, 'pvoigt_call.m'), 'w');
  fputs(fid, strrep(call, '%SETUP', strjoin(taken(is_used))));
  fclose(fid);
  rehash();
  nargin('pvoigt_call');
end

function [values, is_complex] = attempt(kind, at, fixed)
  if iscell(fixed), scalars = fixed; else, scalars = num2cell(fixed); end
  if strcmp(kind, 'column'), at = at(:); end
  if strcmp(kind, 'arrays'), scalars = cellfun(@(value) value * ones(size(at)), scalars, 'UniformOutput', false); end
  if strcmp(kind, 'scalars')
    % Each statement costs as much as a small routine, so the results are checked together.
    [values, second] = deal(cell(size(at)));
    for k = 1:numel(at), [values{k}, second{k}] = pvoigt_call(at(k), scalars{:}); end
    odd = find(cellfun('numel', values) ~= 1 | ~cellfun('isnumeric', values), 1);
    if odd, refuse(values{odd}, 1); end
    values = cellfun(@double, values);
    second = cellfun(@double, second(~cellfun('isempty', second)));
  else
    [values, second] = pvoigt_call(at, scalars{:});
  end
  if ~isnumeric(values) || numel(values) ~= numel(at), refuse(values, numel(at)); end
  is_complex = iscomplex(values) || ~isempty(second);
  values = double(values(:).');
  if ~isempty(second), values = complex(values, double(second(:).')); end
end

function refuse(values, points)
  error('it returned %d values of type %s for %d points', numel(values), class(values), points);
end

function answer(folder)
  fid = fopen(fullfile(folder, 'request'), 'r');
  request = fread(fid, Inf, 'double')';
  fclose(fid);
  [proof, seconds, count, points] = num2cell(request(1:4)){:};
  kind = {'row', 'column', 'arrays', 'scalars', 'packed row', 'packed column'}{request(7) + 1};
  heads = reshape(request(8:end - points), [], count)';
  if strncmp(kind, 'packed', 6)
    % All rows become one, with a value of each scalar for each point.
    [rows, fixed, count] = deal({request(end - points + 1:end)'}, {num2cell(repelem(heads(:, 2:end), heads(:, 1), 1), 1)}, 1);
    if strcmp(kind, 'packed row'), [rows, fixed] = deal({rows{1}'}, {cellfun(@transpose, fixed{1}, 'UniformOutput', false)}); end
  else
    rows = mat2cell(request(end - points + 1:end), 1, heads(:, 1)');
    fixed = num2cell(heads(:, 2:end), 2);
  end
  [values, flags] = deal(cell(1, count), false(1, count));
  for k = 1:count
    [values{k}, flags(k)] = attempt(kind, rows{k}, fixed{k});
  end
  values = [values{:}];
  % Octave drops an imaginary part that is 0 throughout, so a routine that was complex once stays so.
  persistent is_complex = false;
  is_complex = is_complex || any(flags);
  numbers = [proof / 2, is_complex, real(values), imag(values)(1:is_complex * end)];
  [whole, passes] = deal(tic(), 1);
  while seconds > 0
    sample = tic();
    for k = repmat(1:count, 1, passes), attempt(kind, rows{k}, fixed{k}); end
    taken = toc(sample);
    % The clock ticks in microseconds, so short passes are repeated within a sample.
    if taken < 1e-4, passes = 2 * passes; continue; end
    numbers(end + 1) = taken / passes;
    if toc(whole) >= seconds, break; end
  end
  fid = fopen(fullfile(folder, 'answer'), 'w');
  fwrite(fid, [numbers, numel(numbers)], 'double');
  fclose(fid);
end

% For a routine at a git revision. Octave does not tell which files it has read, so all that it could have count.
function report_path()
  persistent reported = '';
  if isempty(getenv('PVOIGT_LOADED')) || strcmp(path(), reported), return; end
  reported = path();
  folders = strsplit(reported, pathsep());
  files = glob(strcat(folders(strncmp(folders, getenv('PVOIGT_WORK_TREE'), numel(getenv('PVOIGT_WORK_TREE')))), '/*.m'));
  fid = fopen(getenv('PVOIGT_LOADED'), 'a');
  fprintf(fid, '%s\n', files{:});
  fclose(fid);
end

function report(folder, failure)
  fid = fopen(fullfile(folder, 'failure'), 'w');
  fprintf(fid, '%s\n', strrep(failure.message, fullfile(folder, 'pvoigt_call.m'), 'the call'));
  for frame = failure.stack(:)'
    if ~isempty(frame.file) && isempty(strfind(frame.file, 'pvoigt_'))
      fprintf(fid, '%s, line %d, in %s\n', frame.file, frame.line, frame.name);
    end
  end
  fclose(fid);
end
