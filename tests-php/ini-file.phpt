--TEST--
The packaged ini file shows every setting at its default
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/support/autoload.php';

preg_match_all('/^;(zm_cache\.\S+)=(.*)$/m', file_get_contents(__DIR__ . '/../packaging/zm_cache.ini'), $lines);
$shown = array_combine($lines[1], $lines[2]);
$real = ini_get_all('zm_cache', details: false);
Show::fact('only in the file', array_diff_assoc($shown, $real));
Show::fact('only in the extension', array_diff_assoc($real, $shown));
Show::fact('memory', $shown['zm_cache.memory']);
?>
--EXPECT--
only in the file: []
only in the extension: []
memory: "128M"
