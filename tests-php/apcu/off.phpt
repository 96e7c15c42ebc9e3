--TEST--
Switched off, it declares nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::values(extension_loaded('apcu'), function_exists('apcu_fetch'), class_exists('APCUIterator'));
Show::values(defined('APC_ITER_ALL'), ini_get('apc.enabled'), str_contains(json_encode(Status::get()), 'apcu'));
?>
--EXPECT--
false false false
false false false
