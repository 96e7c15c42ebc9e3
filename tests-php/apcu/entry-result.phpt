--TEST--
apcu_entry gives its computer the very value that the callback returned
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::fact("the callback's own object", apcu_entry('same', fn () => $GLOBALS['made'] = new stdClass()) === $made);
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
the callback's own object: true
faults in the table: []
